namespace Metaheur.Optimizers;

/// <summary>By the normal equations, which square the condition number but take many variables far sooner than singular values do.</summary>
internal sealed class NormalSystem : IDampedSystem
{
    /// <summary>Columns are at most 1 long, and rounding hides what is weaker than this.</summary>
    private const double LeastDamping = 1e-13;

    private readonly BandMatrix normal = new(),
        factor = new();
    private readonly double[] gradient;

    /// <param name="columns">The Jacobian's, and last the residuals.</param>
    /// <param name="isWanted">Once it is false the system is left unfinished.</param>
    public NormalSystem(Memory<double>[] columns, Func<bool> isWanted)
    {
        gradient = new double[columns.Length - 1];
        normal.Reset(gradient.Length, gradient.Length);
        for (int i = 0; i < gradient.Length && isWanted(); i++)
        {
            gradient[i] = Vectors.Dot(columns[i].Span, columns[^1].Span);
            for (int j = 0; j <= i; j++)
                normal[i, j] = Vectors.Dot(columns[i].Span, columns[j].Span);
        }
    }

    public (double Length, double Slope) Solve(double damping, double[] step)
    {
        for (damping += LeastDamping; damping < double.MaxValue && !TryFactor(damping); )
            damping *= 100;
        gradient.CopyTo(step, 0);
        factor.Solve(step);
        double[] change = [.. step];
        factor.Solve(change);
        return (Vectors.Norm(step), Vectors.Dot(step, change) / Vectors.Dot(step, step));
    }

    private bool TryFactor(double damping)
    {
        factor.CopyFrom(normal);
        for (int i = 0; i < gradient.Length; i++)
            factor[i, i] += damping;
        return factor.TryFactor();
    }
}
