namespace Metaheur.Problems;

/// <summary>The papers' surfaces.</summary>
internal static class SurfaceShapes
{
    /// <summary>The grid that a shape forms, if it does.</summary>
    public static GridSize? GridOf(string? name, int? count) =>
        name == "sinc" && (int)Math.Sqrt(count ?? (201 * 201)) is var side ? new GridSize(side, side) : null;

    public static PointSet Generate(string name, int? count) =>
        name switch
        {
            "sinc" => Sinc(GridOf(name, count)!.Value.Rows),
            "ripple" => Scattered(count ?? 5000, (x, y) => ((y * Math.Sin(x)) - (x * Math.Cos(y))) / 5),
            "waves" => Scattered(count ?? 5000, (x, y) => Math.Sin(x) + Math.Cos(y)),
            _ => throw Spelling.Unknown("shape", name, ["sinc", "ripple", "waves"]),
        };

    /// <summary>Wang and others' sin(r) / r on [−10, 10]².</summary>
    private static PointSet Sinc(int side)
    {
        double[] line = [.. Enumerable.Range(0, side).Select(i => (20.0 * i / (side - 1)) - 10)];
        return new PointSet(
            line.SelectMany(
                _ => line,
                (x, y) => new Point(x, y, double.Hypot(x, y) is > 0 and var r ? Math.Sin(r) / r : 1)
            )
        );
    }

    /// <summary>As Lifton, Liu and McBride sample them: at random on [−5, 5]², with noise uniform in ±0.1.</summary>
    private static PointSet Scattered(int count, Func<double, double, double> height)
    {
        var random = new Rng(2021);
        return new PointSet(
            Enumerable
                .Range(0, count)
                .Select(_ => (X: random.Uniform(-5, 5), Y: random.Uniform(-5, 5)))
                .Select(at => new Point(at.X, at.Y, height(at.X, at.Y) + random.Uniform(-0.1, 0.1)))
        );
    }
}
