namespace Metaheur.Runner;

[Named("curve", "Fit a NURBS curve to points")]
internal sealed record CurveSource : PointsSource
{
    [InlineSettings]
    public CurveOptions Options { get; init; } = new() { Error = ErrorKind.Parametric };

    public override Problem Create() => new CurveProblem(Loaded!, Options);

    public override PointsSource Load(string folder, Action<string> tell)
    {
        PointFile? file = ReadFile(folder, forSurface: false, tell);
        return this with { Loaded = WithNoise(file?.Points ?? CurveShapes.Generate(Shape!, Count)) };
    }

    protected override Point NoisyAxes(int dimension) => new(Options.YOfX ? 0 : 1, 1, dimension == 3 ? 1 : 0);
}
