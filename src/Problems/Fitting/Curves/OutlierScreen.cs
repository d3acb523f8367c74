namespace Metaheur.Problems;

/// <summary>
/// The weights of a robust loss. They come from a local fit that outliers cannot pull (least median of squares), and
/// not from the curve being searched, so the objective stays a fixed function and outliers never reach the parameters
/// or the corners.
/// </summary>
/// <remarks>
/// Each point is judged without itself. Of the parabolas through three of its neighbours, the one that most neighbours
/// agree on is taken, and the point's miss is its distance from that parabola. The miss is counted in deviations: those
/// of the whole data, or the neighbours' own misses if these are larger. At a corner no parabola suits the neighbours,
/// which excuses the point.
/// </remarks>
internal static class OutlierScreen
{
    /// <summary>The standard deviation of normal noise over the median of its absolute value.</summary>
    public const double DeviationPerMedian = 1.48;

    /// <summary>Half are before the point and half after it, except near an open end. Empirical.</summary>
    private const int Neighbours = 12;

    /// <summary>A parabola is judged by its nearest so many neighbours, so the rest may be outliers too.</summary>
    private const int Agreeing = 8;

    /// <summary>Hampel's redescending weight is 1 up to this many deviations.</summary>
    private const double FullWeight = 3;

    /// <summary>From there it falls in a straight line, to 0 at this many.</summary>
    private const double NoWeight = 6;

    /// <summary>As a share of the extent. It keeps rounding in exact data from being taken for outliers.</summary>
    private const double SmallestDeviation = 1e-9;

    /// <summary>Noise may carry a point past this many of its neighbours along the curve.</summary>
    private const int MostPassed = 2;

    /// <summary>For points in order, weights from 1 down to 0 for an outlier.</summary>
    public static double[] Weights(Double4[] points, bool closed, bool yOfX)
    {
        if (points.Length <= Neighbours)
            return [.. Enumerable.Repeat(1.0, points.Length)];

        var misses = new Misses[points.Length];
        Span<Double4> neighbours = stackalloc Double4[Neighbours];
        for (int i = 0; i < points.Length; i++)
        {
            int before = GatherNeighbours(points, i, closed, neighbours);
            misses[i] = MissesOfBestParabola(neighbours, before, yOfX);
        }

        double median = misses.Select(miss => miss.Own).Order().ElementAt(points.Length / 2);
        double deviation = Math.Max(DeviationPerMedian * median, SmallestDeviation * UnitFrame.Around(points).Scale);
        return Array.ConvertAll(misses, miss => HampelWeight(miss.Own / Math.Max(deviation, miss.Others)));
    }

    private static double HampelWeight(double deviations) =>
        Math.Clamp((NoWeight - deviations) / (NoWeight - FullWeight), 0, 1);

    /// <summary>Writes a point's neighbours, with the point as their origin. Returns how many come before it.</summary>
    private static int GatherNeighbours(Double4[] points, int index, bool closed, Span<Double4> neighbours)
    {
        int first = index - (Neighbours / 2);
        if (!closed)
            first = Math.Clamp(first, 0, points.Length - Neighbours - 1);
        int before = index - first;
        for (int k = 0; k < Neighbours; k++)
        {
            int other = k < before ? first + k : first + k + 1;
            neighbours[k] = points[(other + points.Length) % points.Length] - points[index];
        }
        return before;
    }

    /// <summary>Tries each triple of neighbours whose indices are evenly spaced, and not adjacent.</summary>
    private static Misses MissesOfBestParabola(ReadOnlySpan<Double4> neighbours, int before, bool yOfX)
    {
        Span<double> misses = stackalloc double[Neighbours];
        Span<double> places = stackalloc double[Neighbours];
        var best = new Misses(Own: 0, Others: double.PositiveInfinity);
        for (int stride = 2; 2 * stride < Neighbours; stride++)
        {
            for (int first = 0; first + (2 * stride) < Neighbours; first++)
            {
                Double4 start = neighbours[first];
                Double4 middle = neighbours[first + stride];
                Double4 end = neighbours[first + (2 * stride)];
                if (!Parabola.TryThrough(start, middle, end, yOfX, out Parabola parabola))
                    continue;

                for (int k = 0; k < Neighbours; k++)
                {
                    places[k] = parabola.PlaceOf(neighbours[k]);
                    misses[k] = parabola.Miss(neighbours[k], places[k]);
                }
                misses.Sort();
                if (misses[Agreeing - 1] < best.Others)
                {
                    double place = KeptInOrder(parabola.PlaceOf(Double4.Zero), places[..before], places[before..]);
                    best = new Misses(parabola.Miss(Double4.Zero, place), misses[Agreeing - 1]);
                }
            }
        }

        return best;
    }

    /// <summary>
    /// Limits a point's place by those of its neighbours, so that one thrown far along the curve still misses.
    /// </summary>
    private static double KeptInOrder(double place, Span<double> before, Span<double> after)
    {
        before.Sort();
        after.Sort();
        if (after.Length > MostPassed)
            place = Math.Min(place, after[MostPassed]);
        if (before.Length > MostPassed)
            place = Math.Max(place, before[^(MostPassed + 1)]);
        return place;
    }

    /// <param name="Own">How far a point is from the parabola of its neighbours.</param>
    /// <param name="Others">How far the farthest of the neighbours that agree on it is.</param>
    private readonly record struct Misses(double Own, double Others);

    /// <summary>
    /// Start + (Slope + Bend · (t − Middle)) · t, in Newton's form. The place t is the distance along the axis.
    /// </summary>
    private readonly record struct Parabola(Double4 Start, Double4 Axis, double Middle, Double4 Slope, Double4 Bend)
    {
        /// <summary>The axis is the chord, or x for y of x. Fails unless the points advance along it.</summary>
        public static bool TryThrough(Double4 start, Double4 middle, Double4 end, bool yOfX, out Parabola parabola)
        {
            Double4 toMiddle = middle - start;
            Double4 toEnd = end - start;
            Double4 axis = yOfX ? Double4.Zero.WithElement(0, 1) : toEnd.Direction();
            double middlePlace = toMiddle.Dot(axis);
            double endPlace = toEnd.Dot(axis);
            if (!(middlePlace > 0 && endPlace > middlePlace))
            {
                parabola = default;
                return false;
            }

            Double4 slope = toMiddle / middlePlace;
            Double4 bend = ((toEnd / endPlace) - slope) / (endPlace - middlePlace);
            parabola = new Parabola(start, axis, middlePlace, slope, bend);
            return true;
        }

        public double PlaceOf(Double4 point) => (point - Start).Dot(Axis);

        public double Miss(Double4 point, double place) =>
            (point - Start - ((Slope + (Bend * (place - Middle))) * place)).Length();
    }
}
