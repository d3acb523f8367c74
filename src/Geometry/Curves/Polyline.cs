namespace Metaheur.Geometry;

/// <summary>Points at distinct ascending parameters, and the differential geometry that can be read from them. A closed one ends with its first point again.</summary>
internal sealed class Polyline
{
    public Polyline(Double4[] points, double[] parameters, bool closed)
    {
        int[] kept = [.. Enumerable.Range(0, points.Length).Where(i => i == 0 || parameters[i] > parameters[i - 1])];
        Points = [.. kept.Select(i => points[i]), .. points[..(closed ? 1 : 0)]];
        Parameters = [.. kept.Select(i => parameters[i]), .. Enumerable.Repeat(1.0, closed ? 1 : 0)];
        Bends = new Double4[Count];
        for (int i = 1; i < Count - 1; i++)
            Bends[i] = Bend(Points[i - 1], Points[i], Points[i + 1]);
        (Bends[0], Bends[^1]) =
            closed && Bend(Points[^2], Points[0], Points[1]) is var seam ? (seam, seam) : (Bends[1], Bends[^2]);
    }

    public int Count => Points.Length;

    public Double4[] Points { get; }

    public double[] Parameters { get; }

    /// <summary>The curvature vector at each point.</summary>
    public Double4[] Bends { get; }

    /// <summary>The angle between the directions of arriving and leaving.</summary>
    public static double Turn(Double4 before, Double4 at, Double4 after)
    {
        Double4 arriving = (at - before).Direction(),
            leaving = (after - at).Direction();
        return arriving == Double4.Zero || leaving == Double4.Zero
            ? 0
            : 2 * Math.Atan2((leaving - arriving).Length(), (leaving + arriving).Length());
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
    public KnotDensity CurvatureIntegral(double power) =>
        new(Parameters, i => 0.5 * (Math.Pow(Curvature(i), power) + Math.Pow(Curvature(i + 1), power)) * Chord(i));

    /// <summary>The local maxima of curvature that exceed a quarter of its mean, highest first.</summary>
    public int[] CurvaturePeaks()
    {
        // Along an arc, rounding alone makes every other point a maximum.
        double least = Bends.Average(bend => bend.Length()) / 4;
        return
        [
            .. Enumerable
                .Range(1, Count - 2)
                .Where(i => Curvature(i) > Math.Max(least, (1 + 1e-7) * Math.Max(Curvature(i - 1), Curvature(i + 1))))
                .OrderByDescending(Curvature),
        ];
    }

    private static Double4 Bend(Double4 before, Double4 at, Double4 after) =>
        ((after - at).Direction() - (at - before).Direction())
        * (2 / Math.Max((after - at).Length() + (at - before).Length(), 1e-300));
}
