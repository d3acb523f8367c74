namespace Metaheur.Problems;

/// <summary>The papers' surfaces.</summary>
internal static class SurfaceShapes
{
    private const int UsualGridCount = 201 * 201;
    private const int UsualScatteredCount = 5000;

    /// <summary>Arbitrary, but part of the shapes' definition.</summary>
    private const ulong ScatterSeed = 2021;

    /// <summary>The grid that a shape forms, if it does.</summary>
    public static GridSize? GridOf(string? name, int? count) =>
        name == "sinc" ? new GridSize(GridSide(count), GridSide(count)) : null;

    public static PointSet Generate(string name, int? count) =>
        name switch
        {
            "sinc" => Sinc(GridSide(count)),
            "ripple" => Scattered(count, (x, y) => ((y * Portable.Sin(x)) - (x * Portable.Cos(y))) / 5),
            "waves" => Scattered(count, (x, y) => Portable.Sin(x) + Portable.Cos(y)),
            _ => throw Spelling.Unknown("shape", name, ["sinc", "ripple", "waves"]),
        };

    /// <summary>The side of the largest square grid with no more than so many points.</summary>
    private static int GridSide(int? count) => (int)Math.Sqrt(count ?? UsualGridCount);

    /// <summary>Wang and others' sin(r) / r on [−10, 10]².</summary>
    private static PointSet Sinc(int side)
    {
        static double Height(double r) => r > 0 ? Portable.Sin(r) / r : 1;

        double[] line = [.. Enumerable.Range(0, side).Select(i => (20.0 * i / (side - 1)) - 10)];
        return new PointSet(from x in line from y in line select new Point(x, y, Height(Portable.Hypot(x, y))));
    }

    /// <summary>
    /// As Lifton, Liu and McBride sample them: at random on [−5, 5]², with noise uniform in ±0.1.
    /// </summary>
    private static PointSet Scattered(int? count, Func<double, double, double> height)
    {
        var random = new Rng(ScatterSeed);
        var points = new Point[count ?? UsualScatteredCount];
        for (int i = 0; i < points.Length; i++)
        {
            double x = random.Uniform(-5, 5);
            double y = random.Uniform(-5, 5);
            double noise = random.Uniform(-0.1, 0.1);
            points[i] = new Point(x, y, height(x, y) + noise);
        }
        return new PointSet(points);
    }
}
