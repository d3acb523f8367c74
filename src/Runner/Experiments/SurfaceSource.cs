namespace Metaheur.Runner;

[Named("surface", "Fit a NURBS surface to a cloud or a grid")]
internal sealed record SurfaceSource : PointsSource
{
    [InlineSettings]
    public SurfaceOptions Options { get; init; } = new() { Error = ErrorKind.Parametric };

    public static GridSize? GridOf(PointFile? file) =>
        file?.Grid is var (rows, columns) ? new GridSize(rows, columns) : null;

    public override Problem Create() => new SurfaceProblem(Loaded!, Options);

    public override PointsSource Load(string folder, Action<string> tell)
    {
        PointFile? file = ReadFile(folder, forSurface: true, tell);
        return this with
        {
            Loaded = WithNoise(file?.Points ?? SurfaceShapes.Generate(Shape!, Count)),
            Options = Options with { Grid = Options.Grid ?? GridOf(file) ?? SurfaceShapes.GridOf(Shape, Count) },
        };
    }

    protected override Point NoisyAxes(int dimension) => Options.ZOfXy ? new(0, 0, 1) : new(1, 1, 1);
}
