namespace Metaheur.Optimizers;

/// <summary>How a shape is sampled and refined when it is converted, after Alhendawi.</summary>
public enum Sampling
{
    /// <summary>Densely by length and turning, for any method.</summary>
    Auto,

    /// <summary>Evenly in its own parameter, with equidistant knots.</summary>
    Equidistant,

    /// <summary>Evenly in its own parameter, with knots added only where it is too far off.</summary>
    Adaptive,

    /// <summary>Evenly along its length, with knots added only where it is too far off.</summary>
    Chordal,
}

internal static class CurveSampler
{
    /// <summary>About so many ascending parameters of a curve, from its start to its end.</summary>
    public static double[] Parameters(NurbsCurve curve, Sampling sampling, int count)
    {
        var (start, end) = curve.Domain;
        if (sampling is Sampling.Equidistant or Sampling.Adaptive)
            return Steps([start, end], count);
        double[] breaks = [.. curve.Knots.Where(knot => knot >= start && knot <= end).Distinct()],
            fine = Steps(breaks, 1 + (4 * count / (breaks.Length - 1)));
        var line = new Polyline(
            [.. fine.Select(curve.Spline.PointAt)],
            [.. fine.Select(u => (u - start) / (end - start))],
            closed: false
        );
        IEnumerable<double> Shares(double power, int spans) =>
            line.CurvatureIntegral(power).Divide(spans).Select(share => double.Lerp(start, end, share));
        if (sampling == Sampling.Chordal)
            return [start, .. Shares(0, count), end];

        // The knots are among the samples, since any of them may be a corner.
        double[] between =
        [
            .. Shares(0, count / 2).Concat(Shares(0.5, count / 2)).Where(u => u > start && u < end).Order(),
        ];
        bool StandsClear(double u, int i)
        {
            int next = Monotone.FirstAtOrAbove(breaks, u);
            return Math.Min(breaks[next] - u, u - Math.Max(breaks[next - 1], i > 0 ? between[i - 1] : start))
                > 1e-6 * (breaks[next] - breaks[next - 1]);
        }

        return [.. between.Where(StandsClear).Concat(breaks).Order()];
    }

    /// <summary>Each interval in equal steps.</summary>
    public static double[] Steps(double[] breaks, int steps) =>
        [
            .. Enumerable.Range(0, (breaks.Length - 1) * steps).Select(i => Monotone.At(breaks, (double)i / steps)),
            breaks[^1],
        ];
}
