namespace Metaheur.Optimizers;

/// <summary>
/// Maps all of space onto the bounds, for methods that cannot respect them. Away from the bounds, an unfolded
/// coordinate is simply the variable's share of its range. The map mirrors at each side and rounds the crease with a
/// parabola, so an optimum on a bound becomes a smooth minimum. Variables with equal bounds are left out.
/// </summary>
internal sealed class FoldedBox(Bounds bounds)
{
    /// <summary>The share of the range, at each end, that lies on a parabola. Empirical.</summary>
    private const double Margin = 0.05;

    /// <summary>The distance between the mirrors, which stand at −Margin and 1 + Margin.</summary>
    private const double MirrorGap = 1 + (2 * Margin);

    private readonly int[] free = [.. Enumerable.Range(0, bounds.Dimension).Where(d => bounds.Width(d) > 0)];

    /// <summary>The point between the mirrors that folds onto x.</summary>
    public double[] Unfold(double[] x)
    {
        var unfolded = new double[free.Length];
        for (int k = 0; k < free.Length; k++)
        {
            int d = free[k];
            double share = (bounds.Clamp(d, x[d]) - bounds.Lower[d]) / bounds.Width(d);
            unfolded[k] = UnfoldShare(share);
        }
        return unfolded;
    }

    /// <summary>Fixed variables are not written; the search puts them in place.</summary>
    public void Fold(ReadOnlySpan<double> unfolded, Span<double> x)
    {
        ReadOnlySpan<double> lower = bounds.Lower;
        ReadOnlySpan<double> upper = bounds.Upper;
        for (int k = 0; k < free.Length; k++)
        {
            int d = free[k];
            double share = unfolded[k] is >= Margin and <= 1 - Margin ? unfolded[k] : FoldToShare(unfolded[k]);
            x[d] = lower[d] + ((upper[d] - lower[d]) * share);
        }
    }

    private static double UnfoldShare(double share)
    {
        if (share < Margin)
            return (2 * Math.Sqrt(Margin * share)) - Margin;
        if (share > 1 - Margin)
            return 1 + Margin - (2 * Math.Sqrt(Margin * (1 - share)));
        return share;
    }

    private static double FoldToShare(double unfolded)
    {
        // Two mirrors repeat the space between them with a period of twice their gap.
        double fromLowerMirror = Math.Abs(Math.IEEERemainder(unfolded + Margin, 2 * MirrorGap));
        if (fromLowerMirror < 2 * Margin)
            return Parabola(fromLowerMirror);
        if (fromLowerMirror > MirrorGap - (2 * Margin))
            return 1 - Parabola(MirrorGap - fromLowerMirror);
        return fromLowerMirror - Margin;
    }

    /// <summary>Flat at a mirror, and joins the straight part with slope 1 at twice the margin from it.</summary>
    private static double Parabola(double fromMirror) => fromMirror * fromMirror / (4 * Margin);
}
