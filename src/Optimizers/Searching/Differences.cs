namespace Metaheur.Optimizers;

/// <summary>
/// Jacobians by one-sided differences that stay within the bounds, at any scale of the variables. A step that lands on
/// an unusable point is tried the other way, and one that is lost in rounding is tried longer.
/// </summary>
internal static class Differences
{
    /// <summary>The square root of the machine epsilon, which balances truncation against rounding.</summary>
    public const double RelativeStep = 1.4901161193847656e-8;

    /// <summary>A residual that changes by less than this share leaves its slope under five good digits.</summary>
    private const double LeastChange = 1e-11;

    /// <summary>With <see cref="MostAttempts"/>, this covers twelve orders of magnitude.</summary>
    private const double StepGrowth = 1e3;

    private const int MostAttempts = 5;

    /// <summary>A column that cannot be found is zero. False if the search stopped.</summary>
    public static bool TryJacobian(
        Search search,
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> residuals,
        Span<double> columns
    )
    {
        double[] probe = x.ToArray();
        for (int j = 0; j < probe.Length; j++)
        {
            Span<double> column = columns.Slice(j * residuals.Length, residuals.Length);
            if (!TryColumn(search, probe, j, residuals, column))
                column.Clear();
            probe[j] = x[j];
        }
        return search.Running;
    }

    private static bool TryColumn(
        Search search,
        double[] probe,
        int j,
        ReadOnlySpan<double> residuals,
        Span<double> column
    )
    {
        Bounds bounds = search.Bounds;
        if (bounds.Width(j) == 0)
            return false;
        double origin = probe[j];
        double stepAtZero = RelativeStep * Math.Min(1, bounds.Width(j));
        double step = origin != 0 ? RelativeStep * Math.Abs(origin) : stepAtZero;
        double roomAbove = bounds.Upper[j] - origin;
        double roomBelow = origin - bounds.Lower[j];
        double direction = step <= roomAbove || roomAbove >= roomBelow ? 1 : -1;
        for (int attempt = 1; attempt <= MostAttempts && search.Running; attempt++)
        {
            probe[j] = origin + (direction * step);
            Cost cost = search.Evaluate(probe, column);
            if (!cost.IsUsable || probe[j] == origin)
            {
                direction = -direction;
                continue;
            }
            Vectors.AddScaled(column, -1, residuals);
            if (attempt < MostAttempts && IsLostInRounding(column, residuals))
            {
                // A variable near zero says nothing about its own scale, so its step may have been far too small.
                step = Math.Max(step * StepGrowth, attempt > 1 ? stepAtZero : 0);
                continue;
            }
            Vectors.Scale(column, 1 / (probe[j] - origin));
            return true;
        }
        return false;
    }

    private static bool IsLostInRounding(ReadOnlySpan<double> changes, ReadOnlySpan<double> residuals)
    {
        for (int i = 0; i < changes.Length; i++)
        {
            if (Math.Abs(changes[i]) > LeastChange * Math.Abs(residuals[i]))
                return false;
        }
        return true;
    }
}
