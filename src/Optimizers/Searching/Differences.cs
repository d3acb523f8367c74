namespace Metaheur.Optimizers;

/// <summary>Jacobians by one-sided differences that stay within the bounds, at any scale of the variables.</summary>
internal static class Differences
{
    /// <summary>The square root of the machine epsilon, which balances truncation against rounding.</summary>
    private const double RelativeStep = 1.4901161193847656e-8;

    private const int MostAttempts = 5;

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
        double origin = probe[j],
            size = RelativeStep * (origin != 0 ? Math.Abs(origin) : Math.Min(1, bounds.Width(j)));
        double above = bounds.Upper[j] - origin,
            below = origin - bounds.Lower[j],
            direction = size <= above || above >= below ? 1 : -1;
        for (int attempt = 1; attempt <= MostAttempts && bounds.Width(j) > 0 && search.Running; attempt++)
        {
            probe[j] = origin + (direction * size);
            if (!search.Evaluate(probe, column).IsUsable || probe[j] == origin)
            {
                direction = -direction;
                continue;
            }
            Vectors.AddScaled(column, -1, residuals);
            if (attempt < MostAttempts && IsLostInRounding(column, residuals))
            {
                // A variable near zero says nothing about its own scale, so its step may have been far too small.
                size = Math.Max(size * 1e3, attempt > 1 ? RelativeStep * Math.Min(1, bounds.Width(j)) : 0);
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
            if (Math.Abs(changes[i]) > 1e-11 * Math.Abs(residuals[i]))
                return false;
        }
        return true;
    }
}
