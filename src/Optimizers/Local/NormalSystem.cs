namespace Metaheur.Optimizers;

/// <summary>
/// Solves by a Cholesky factor of the normal equations. They square the condition number, but take many variables
/// far sooner than singular values do.
/// </summary>
internal sealed class NormalSystem : IDampedSystem
{
    /// <summary>Columns are at most 1 long, and rounding hides what is weaker than this.</summary>
    private const double LeastDamping = 1e-13;

    /// <summary>Where rounding defeats the factorisation, the damping is raised by this factor. Empirical.</summary>
    private const double DampingAfterFailure = 100;

    private readonly BandMatrix normal = new();
    private readonly BandMatrix factor = new();
    private readonly double[] gradient;

    /// <param name="columns">The Jacobian's, and last the residuals.</param>
    /// <param name="isWanted">Once it is false the system is left unfinished.</param>
    public NormalSystem(Memory<double>[] columns, Func<bool> isWanted)
    {
        int n = columns.Length - 1;
        ReadOnlySpan<double> residuals = columns[n].Span;
        gradient = new double[n];
        normal.Reset(n, n);
        for (int i = 0; i < n; i++)
        {
            if (!isWanted())
                return;
            gradient[i] = Vectors.Dot(columns[i].Span, residuals);
            for (int j = 0; j <= i; j++)
                normal[i, j] = Vectors.Dot(columns[i].Span, columns[j].Span);
        }
    }

    public (double Length, double Slope) Solve(double damping, double[] step)
    {
        damping += LeastDamping;
        while (damping < double.MaxValue && !TryFactor(damping))
            damping *= DampingAfterFailure;
        gradient.CopyTo(step, 0);
        factor.Solve(step);

        // The step's derivative by the damping is minus the same system's solution for the step.
        double[] shrinkage = [.. step];
        factor.Solve(shrinkage);
        double slope = Vectors.Dot(step, shrinkage) / Vectors.Dot(step, step);
        return (Vectors.Norm(step), slope);
    }

    private bool TryFactor(double damping)
    {
        factor.CopyFrom(normal);
        for (int i = 0; i < gradient.Length; i++)
            factor[i, i] += damping;
        return factor.TryFactor();
    }
}
