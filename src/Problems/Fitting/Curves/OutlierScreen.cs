namespace Metaheur.Problems;

/// <summary>
/// The weights of a robust loss. They come from a local fit that outliers cannot pull (least median of squares), and not from the
/// curve being searched, so the objective stays a fixed function and outliers never reach the parameters or the corners.
/// </summary>
internal static class OutlierScreen
{
    private const int Neighbours = 12,
        Agreeing = 8;

    /// <summary>Hampel's redescending weight falls from 1 to 0 between these many deviations.</summary>
    private const double FullWeight = 3,
        NoWeight = 6;

    /// <summary>For points in order, weights from 1 down to 0 for an outlier.</summary>
    public static double[] Weights(Double4[] points, bool closed, bool yOfX)
    {
        if (points.Length <= Neighbours)
            return [.. points.Select(_ => 1.0)];
        var misses = new (double Own, double Others)[points.Length];
        Span<Double4> near = stackalloc Double4[Neighbours];
        for (int i = 0; i < points.Length; i++)
        {
            int first = closed
                ? i - (Neighbours / 2)
                : Math.Clamp(i - (Neighbours / 2), 0, points.Length - Neighbours - 1);
            for (int k = 0; k < Neighbours; k++)
                near[k] = points[(first + k + (first + k >= i ? 1 : 0) + points.Length) % points.Length] - points[i];
            misses[i] = MissOfOrigin(near, i - first, yOfX);
        }

        double typical = Math.Max(
            1.48 * misses.Select(miss => miss.Own).Order().ElementAt(points.Length / 2),
            1e-9 * UnitFrame.Around(points).Scale
        );
        return Array.ConvertAll(misses, miss =>
            Math.Clamp((NoWeight - (miss.Own / Math.Max(typical, miss.Others))) / (NoWeight - FullWeight), 0, 1)
        );
    }

    /// <summary>Of the parabolas through three neighbours, takes the one that most of them agree on. At a corner none agree, which excuses the point.</summary>
    private static (double Own, double Others) MissOfOrigin(ReadOnlySpan<Double4> near, int before, bool yOfX)
    {
        Span<double> misses = stackalloc double[Neighbours],
            places = stackalloc double[Neighbours];
        (double Own, double Others) best = (0, double.PositiveInfinity);
        for (int stride = 2; 2 * stride < Neighbours; stride++)
        {
            for (int first = 0; first + (2 * stride) < Neighbours; first++)
            {
                Double4 a = near[first],
                    b = near[first + stride] - a,
                    c = near[first + (2 * stride)] - a,
                    along = yOfX ? Double4.Zero.WithElement(0, 1) : c.Direction();
                double tb = b.Dot(along),
                    tc = c.Dot(along);
                if (!(tb > 0 && tc > tb))
                    continue;
                Double4 slope = b / tb,
                    bend = ((c / tc) - slope) / (tc - tb);
                double Miss(Double4 point, double t) => (point - a - ((slope + (bend * (t - tb))) * t)).Length();
                for (int k = 0; k < Neighbours; k++)
                    misses[k] = Miss(near[k], places[k] = (near[k] - a).Dot(along));
                misses.Sort();
                if (misses[Agreeing - 1] < best.Others)
                    best = (
                        Miss(Double4.Zero, InTurn(-a.Dot(along), places[..before], places[before..])),
                        misses[Agreeing - 1]
                    );
            }
        }

        return best;
    }

    /// <summary>A point may pass two of its neighbours but not three, so one that is thrown far along the curve still misses.</summary>
    private static double InTurn(double place, Span<double> before, Span<double> after)
    {
        before.Sort();
        after.Sort();
        return Math.Max(
            Math.Min(place, after.Length > 2 ? after[2] : place),
            before.Length > 2 ? before[^3] : double.NegativeInfinity
        );
    }
}
