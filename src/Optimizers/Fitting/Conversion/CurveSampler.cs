namespace Metaheur.Optimizers;

/// <summary>Chooses where a curve is sampled for conversion.</summary>
internal static class CurveSampler
{
    /// <summary>Length and turning are integrated on a polyline with this many points for each sample.</summary>
    private const int IntegrationSteps = 4;

    /// <summary>A chord's error grows with curvature times length squared, so this power evens it out.</summary>
    private const double TurningPower = 0.5;

    /// <summary>A sample nearer than this share of its span to a knot or another sample adds nothing.</summary>
    private const double Clearance = 1e-6;

    /// <summary>About so many ascending parameters of a curve, from its start to its end.</summary>
    public static double[] Parameters(NurbsCurve curve, Sampling sampling, int count)
    {
        var (start, end) = curve.Domain;
        if (sampling is Sampling.Equidistant or Sampling.Adaptive)
            return Steps([start, end], count);

        double[] breaks = [.. curve.Knots.Where(knot => knot >= start && knot <= end).Distinct()];
        double[] fine = Steps(breaks, 1 + (IntegrationSteps * count / (breaks.Length - 1)));
        double[] normalized = Array.ConvertAll(fine, u => (u - start) / (end - start));
        var line = new Polyline(Array.ConvertAll(fine, curve.Spline.PointAt), normalized, closed: false);
        IEnumerable<double> EqualShares(double curvaturePower, int shares) =>
            line.CurvatureIntegral(curvaturePower)
                .Divide(shares)
                .Select(share => Interpolation.Lerp(start, end, share));
        if (sampling == Sampling.Chordal)
            return [start, .. EqualShares(0, count), end];

        IEnumerable<double> byLength = EqualShares(0, count / 2);
        IEnumerable<double> byTurning = EqualShares(TurningPower, count / 2);
        double[] between = [.. byLength.Concat(byTurning).Where(u => u > start && u < end).Order()];

        // The knots are among the samples, since any of them may be a corner.
        return [.. between.Where((_, i) => StandsClear(between, i, breaks)).Concat(breaks).Order()];
    }

    /// <summary>Each interval in equal steps.</summary>
    public static double[] Steps(double[] breaks, int steps)
    {
        int count = (breaks.Length - 1) * steps;
        return [.. Enumerable.Range(0, count).Select(i => Monotone.At(breaks, (double)i / steps)), breaks[^1]];
    }

    private static bool StandsClear(double[] samples, int index, double[] breaks)
    {
        double u = samples[index];
        int next = Monotone.FirstAtOrAbove(breaks, u);
        double before = index > 0 ? Math.Max(breaks[next - 1], samples[index - 1]) : breaks[next - 1];
        double spanWidth = breaks[next] - breaks[next - 1];
        return Math.Min(breaks[next] - u, u - before) > Clearance * spanWidth;
    }
}
