namespace Metaheur.Optimizers;

/// <summary>
/// Makes a closed curve that is stored open, from a corner round to that corner, start somewhere else.
/// </summary>
internal static class LoopStart
{
    /// <summary>
    /// A start within this share of its span from a knot goes to the knot, if it may, and leaves no sliver.
    /// </summary>
    private const double SliverShare = 0.02;

    /// <summary>
    /// The same shape starting at the first of the parameters, and those parameters on it. It has up to the degree more
    /// control points.
    /// </summary>
    /// <param name="spline">Clamped on 0 to 1, with both ends at one point.</param>
    /// <param name="parameters">Of the points, in the data's order.</param>
    /// <param name="mostShift">How far from the first point's place the curve may start.</param>
    public static (Spline Spline, double[] Parameters) Move(Spline spline, double[] parameters, double mostShift)
    {
        double start = StartNear(spline, parameters[0], mostShift);
        Spline moved = start is > 0 and < 1 ? Rotated(spline, start) : spline;

        // Noise can put a point just across the seam from its neighbours; it goes to the end that it belongs to.
        var shifted = new double[parameters.Length];
        double unwrapped = 0;
        for (int i = 0; i < shifted.Length; i++)
        {
            double step = parameters[i] - start - unwrapped;
            unwrapped += step - Seam.PeriodsIn(step);
            shifted[i] = Math.Clamp(unwrapped, 0, 1);
        }
        return (moved, shifted);
    }

    private static double StartNear(Spline spline, double u, double mostShift)
    {
        int span = spline.SpanOf(u);
        double from = spline.Knots[span];
        double to = spline.Knots[span + 1];
        double knot = u - from < to - u ? from : to;
        bool leavesSliver = Math.Abs(u - knot) < SliverShare * (to - from);
        bool isNear = (spline.PointAt(u) - spline.PointAt(knot)).Length() <= mostShift;
        return (leavesSliver && isNear) || Math.Abs(u - knot) < KnotSpacing.SmallestGap ? knot : u;
    }

    private static Spline Rotated(Spline spline, double start)
    {
        // With the knot there as often as the degree, a control point lies on the curve and parts it in two.
        int degree = spline.Degree;
        while (spline.Knots.Count(knot => knot == start) < degree)
            spline = spline.WithKnot(start);
        int firstKnot = Array.IndexOf(spline.Knots, start);
        Double4[] head = spline.Control[..firstKnot];
        Double4[] tail = spline.Control[(firstKnot - 1)..];

        // Scaling all of a piece's weights leaves its shape, and makes the two agree where they now meet.
        double scale = tail[^1].Weight() / head[0].Weight();
        Double4[] control = [.. tail, .. head.Skip(1).Select(point => point * scale)];
        double[] interior =
        [
            .. spline.Knots[(firstKnot + degree)..^1].Select(knot => knot - start),
            .. spline.Knots[(degree + 1)..firstKnot].Select(knot => knot + (1 - start)),
        ];
        return new Spline(degree, KnotVector.Around(interior, degree), control);
    }
}
