namespace Metaheur.Geometry;

/// <summary>
/// Points at distinct ascending parameters, and the differential geometry that can be read from them. A closed one ends
/// with its first point again.
/// </summary>
internal sealed class Polyline
{
    /// <summary>A peak of curvature must exceed this share of the mean. Empirical.</summary>
    private const double LeastPeak = 0.25;

    /// <summary>
    /// The share by which a peak must exceed its neighbours. Along an arc, rounding alone makes every other point a
    /// maximum. Empirical.
    /// </summary>
    private const double PeakMargin = 1e-7;

    /// <summary>Keeps three equal points from giving 0 / 0.</summary>
    private const double TinyLength = 1e-300;

    /// <summary>Of points that share a parameter, the first is kept.</summary>
    public Polyline(Double4[] points, double[] parameters, bool closed)
    {
        List<Double4> keptPoints = new(points.Length + 1);
        List<double> keptParameters = new(points.Length + 1);
        for (int i = 0; i < points.Length; i++)
        {
            if (i == 0 || parameters[i] > parameters[i - 1])
            {
                keptPoints.Add(points[i]);
                keptParameters.Add(parameters[i]);
            }
        }
        if (closed)
        {
            keptPoints.Add(points[0]);
            keptParameters.Add(1);
        }
        Points = [.. keptPoints];
        Parameters = [.. keptParameters];
        Bends = CurvatureVectors(Points, closed);
    }

    public int Count => Points.Length;

    public Double4[] Points { get; }

    public double[] Parameters { get; }

    /// <summary>The curvature vector at each point.</summary>
    public Double4[] Bends { get; }

    /// <summary>The angle between the directions of arriving and leaving.</summary>
    public static double Turn(Double4 before, Double4 at, Double4 after)
    {
        Double4 arriving = (at - before).Direction();
        Double4 leaving = (after - at).Direction();
        if (arriving == Double4.Zero || leaving == Double4.Zero)
            return 0;

        // Unlike the arc cosine of their product, this is accurate near 0 and π.
        return 2 * Portable.Atan2((leaving - arriving).Length(), (leaving + arriving).Length());
    }

    public static double DistanceToSide(Double4 point, Double4 from, Double4 to)
    {
        Double4 side = to - from;
        double share = side == Double4.Zero ? 0 : Math.Clamp((point - from).Dot(side) / side.SquaredLength(), 0, 1);
        return (point - from - (side * share)).Length();
    }

    public double Curvature(int i) => Bends[i].Length();

    public double Chord(int i) => (Points[i + 1] - Points[i]).Length();

    public Double4 PointAt(double u)
    {
        double index = Monotone.IndexOf(Parameters, u);
        int below = Math.Min((int)index, Count - 2);
        return Lanes.Fma(Points[below + 1] - Points[below], index - below, Points[below]);
    }

    /// <summary>∫|κ|^power ds, by the trapezoid rule. Power 0 gives the length.</summary>
    public KnotDensity CurvatureIntegral(double power)
    {
        double Integrand(int i) => Portable.Pow(Curvature(i), power);
        return new KnotDensity(Parameters, i => 0.5 * (Integrand(i) + Integrand(i + 1)) * Chord(i));
    }

    /// <summary>The local maxima of curvature that exceed a quarter of its mean, highest first.</summary>
    public int[] CurvaturePeaks()
    {
        double least = LeastPeak * Bends.Average(bend => bend.Length());
        bool IsPeak(int i)
        {
            double neighbours = Math.Max(Curvature(i - 1), Curvature(i + 1));
            return Curvature(i) > Math.Max(least, (1 + PeakMargin) * neighbours);
        }
        return [.. Enumerable.Range(1, Count - 2).Where(IsPeak).OrderByDescending(Curvature)];
    }

    /// <summary>An open end has no curvature of its own, and takes its neighbour's.</summary>
    private static Double4[] CurvatureVectors(Double4[] points, bool closed)
    {
        var vectors = new Double4[points.Length];
        for (int i = 1; i < points.Length - 1; i++)
            vectors[i] = CurvatureVector(points[i - 1], points[i], points[i + 1]);
        if (closed)
        {
            vectors[0] = CurvatureVector(points[^2], points[0], points[1]);
            vectors[^1] = vectors[0];
        }
        else
        {
            vectors[0] = vectors[1];
            vectors[^1] = vectors[^2];
        }
        return vectors;
    }

    /// <summary>The change in the unit tangent, over the mean length of the two chords.</summary>
    private static Double4 CurvatureVector(Double4 before, Double4 at, Double4 after)
    {
        Double4 arriving = at - before;
        Double4 leaving = after - at;
        double bothLengths = Math.Max(leaving.Length() + arriving.Length(), TinyLength);
        return (leaving.Direction() - arriving.Direction()) * (2 / bothLengths);
    }
}
