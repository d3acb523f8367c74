namespace Metaheur.Optimizers;

/// <summary>
/// Maps all of space onto the bounds, for methods that cannot respect them. Away from the bounds, an unfolded
/// coordinate is simply the variable's share of its range. The map mirrors at each side and rounds the crease with a
/// parabola, so an optimum on a bound becomes a smooth minimum. Variables with equal bounds are left out.
/// </summary>
/// <remarks>
/// A share of a vast range has too few digits. Such a variable is measured from the start, in its
/// <see cref="Search.Scale"/>, and comes after the others.
/// </remarks>
internal sealed class FoldedBox
{
    /// <summary>The share of the range, at each end, that lies on a parabola. Empirical.</summary>
    private const double Margin = 0.05;

    /// <summary>The distance between the mirrors, which stand at −Margin and 1 + Margin.</summary>
    private const double MirrorGap = 1 + (2 * Margin);

    private readonly Bounds bounds;
    private readonly int[] free;
    private readonly VastAxis[] vast;
    private readonly double[] start;

    public FoldedBox(Search search, double[] point)
    {
        bounds = search.Bounds;
        start = [.. point.Select((value, d) => bounds.Clamp(d, value))];
        int[] movable = [.. Enumerable.Range(0, bounds.Dimension).Where(d => bounds.Width(d) > 0)];
        free = [.. movable.Where(d => !bounds.IsVast(d, start[d]))];
        vast = [.. movable.Except(free).Select(d => new VastAxis(bounds, d, start[d], search.Scale(d, start[d])))];
    }

    /// <summary>The widest range, in unfolded coordinates.</summary>
    public double Width => vast.Length == 0 ? 1 : vast.Max(axis => axis.Width);

    /// <summary>The point between the mirrors that folds onto the start.</summary>
    public double[] UnfoldStart() =>
        [
            .. free.Select(d => UnfoldShare((start[d] - bounds.Lower[d]) / bounds.Width(d))),
            .. vast.Select(axis => axis.UnfoldOrigin()),
        ];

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
        for (int k = 0; k < vast.Length; k++)
            x[vast[k].Variable] = vast[k].Fold(unfolded[free.Length + k]);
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

    /// <summary>A variable whose bounds are so far apart that each mirror can be treated alone.</summary>
    private sealed class VastAxis(Bounds bounds, int variable, double origin, double scale)
    {
        private readonly double roomBelow = (origin - bounds.Lower[variable]) / scale;
        private readonly double roomAbove = (bounds.Upper[variable] - origin) / scale;

        public int Variable => variable;

        public double Width => roomBelow + roomAbove;

        public double UnfoldOrigin()
        {
            if (roomBelow < Margin)
                return UnfoldShare(roomBelow) - roomBelow;
            return roomAbove < Margin ? roomAbove - UnfoldShare(roomAbove) : 0;
        }

        public double Fold(double unfolded)
        {
            if (roomBelow + unfolded < Margin)
                return bounds.Lower[variable] + (scale * Mirrored(roomBelow + unfolded));
            if (roomAbove - unfolded < Margin)
                return bounds.Upper[variable] - (scale * Mirrored(roomAbove - unfolded));
            return origin + (scale * unfolded);
        }

        /// <summary>How far inside a bound a point lands that is this far inside it when unfolded.</summary>
        private static double Mirrored(double inside)
        {
            double fromMirror = Math.Abs(inside + Margin);
            return fromMirror < 2 * Margin ? Parabola(fromMirror) : fromMirror - Margin;
        }
    }
}
