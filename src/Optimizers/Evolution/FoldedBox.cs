namespace Metaheur.Optimizers;

/// <summary>
/// Maps all of space onto the bounds, for methods that cannot respect them. It mirrors at each side and rounds the crease with a parabola,
/// so an optimum on a bound becomes a smooth minimum. Variables with equal bounds are left out.
/// </summary>
internal sealed class FoldedBox(Bounds bounds)
{
    private const double Margin = 0.05,
        Width = 1 + (2 * Margin);

    private readonly int[] free = [.. Enumerable.Range(0, bounds.Dimension).Where(i => bounds.Width(i) > 0)];

    public double[] Unfold(double[] x) =>
        Array.ConvertAll(free, i => ((bounds.Clamp(i, x[i]) - bounds.Lower[i]) / bounds.Width(i)) switch
            {
                < Margin and var share => (2 * Math.Sqrt(Margin * share)) - Margin,
                > 1 - Margin and var share => 1 + Margin - (2 * Math.Sqrt(Margin * (1 - share))),
                var share => share,
            });

    /// <summary>Fixed variables are not written; the search puts them in place.</summary>
    public void Fold(ReadOnlySpan<double> unfolded, Span<double> x)
    {
        ReadOnlySpan<double> lower = bounds.Lower,
            upper = bounds.Upper;
        for (int k = 0; k < free.Length; k++)
            x[free[k]] =
                lower[free[k]]
                + (
                    (upper[free[k]] - lower[free[k]])
                    * (unfolded[k] is >= Margin and <= 1 - Margin ? unfolded[k] : Share(unfolded[k]))
                );
    }

    private static double Share(double unfolded)
    {
        double t = Math.Abs(Math.IEEERemainder(unfolded + Margin, 2 * Width));
        return t < 2 * Margin ? t * t / (4 * Margin)
            : t > Width - (2 * Margin) ? 1 - ((Width - t) * (Width - t) / (4 * Margin))
            : t - Margin;
    }
}
