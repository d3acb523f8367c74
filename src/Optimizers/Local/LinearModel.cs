namespace Metaheur.Optimizers;

/// <summary>The residuals' linearisation at one point, in scaled variables, which gives the best step within any radius.</summary>
internal sealed class LinearModel(Search search)
{
    private const int MostForSingularValues = 200;

    private readonly double[] scales = new double[search.Dimension],
        change = new double[search.ResidualCount];
    private readonly double[] scaled = new double[checked(search.ResidualCount * (search.Dimension + 1))];
    private int[] free = [];
    private IDampedSystem system = null!;

    public double[] Jacobian { get; } = new double[search.ResidualCount * search.Dimension];

    public double ScaledLength(double[] x) =>
        Math.Sqrt(x.Select((value, j) => value * scales[j] * value * scales[j]).Sum());

    /// <summary>False if no variable can lower the sum of squares, or the search has stopped.</summary>
    public bool TryFactor(double[] x, double[] residuals)
    {
        free = [.. Enumerable.Range(0, x.Length).Where(j => UpdateScale(j) && !IsHeldByBound(j, x[j], residuals))];
        int n = free.Length;
        if (n == 0 || !Vectors.AllFinite(residuals))
            return false;
        Memory<double>[] columns =
        [
            .. Enumerable.Range(0, n + 1).Select(column => scaled.AsMemory(column * change.Length, change.Length)),
        ];
        Array.Clear(scaled);
        for (int column = 0; column < n; column++)
            Vectors.AddScaled(columns[column].Span, 1 / scales[free[column]], Column(free[column]));
        residuals.CopyTo(columns[n]);
        system =
            n <= MostForSingularValues ? new SingularSystem(columns) : new NormalSystem(columns, () => search.Running);
        return search.Running;
    }

    /// <summary>Writes the next point, within the bounds. Returns the step's scaled length before clipping and the predicted fall after it.</summary>
    public (double Length, double Predicted, bool IsNewton) Step(
        double[] x,
        double[] residuals,
        double radius,
        double[] trial
    )
    {
        var (step, damping) = (new double[free.Length], 0.0);
        var (length, slope) = system.Solve(damping, step);
        for (int attempt = 0; attempt < 50 && length > 1.05 * radius && search.Running; attempt++)
        {
            // Newton's method on 1 / length, which is nearly linear in the damping (Hebden).
            damping += ((length / radius) - 1) / slope;
            (length, slope) = system.Solve(damping, step);
        }

        x.CopyTo(trial, 0);
        Array.Clear(change);
        foreach (var (column, j) in free.Index())
        {
            trial[j] = search.Bounds.Clamp(j, x[j] - (step[column] / scales[j]));
            Vectors.AddScaled(change, trial[j] - x[j], Column(j));
        }

        return (length, -(2 * Vectors.Dot(change, residuals)) - Vectors.Dot(change, change), damping == 0);
    }

    private bool UpdateScale(int j)
    {
        double norm = Vectors.Norm(Column(j));
        if (!(norm > 0 && double.IsFinite(norm)))
            return false;
        scales[j] = Math.Max(scales[j], norm);
        return true;
    }

    private bool IsHeldByBound(int j, double value, double[] residuals) =>
        Vectors.Dot(residuals, Column(j)) > 0 ? value <= search.Bounds.Lower[j] : value >= search.Bounds.Upper[j];

    private Span<double> Column(int variable) => Jacobian.AsSpan(variable * change.Length, change.Length);
}
