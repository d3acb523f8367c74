namespace Metaheur.Optimizers;

/// <summary>A method whose surface has no interior knots, and so can grow only in degree.</summary>
internal abstract record SinglePatch : Optimizer
{
    [Setting(
        "The degree; by default that of the size asked for, or else raised until the tolerance or the noise is reached",
        Min = 1,
        Max = SurfaceTask.MaxDegree
    )]
    public int? Degree { get; init; }

    internal override bool ChoosesSize => true;

    public override string? WhyUnsuitable(Problem problem) =>
        (problem as SurfaceProblem)?.Task switch
        {
            null => "it fits surfaces only",
            { Options.ControlPoints: { } size, Degree: var degree }
                when size != new GridSize(degree + 1, degree + 1) || (Degree ?? degree) != degree =>
                $"it makes one patch, which at degree {Degree ?? degree} has {(Degree ?? degree) + 1} control points each way; make control-points and degree agree",
            var task => Degree is { } degree ? task.WhyTooLarge(new GridSize(degree + 1, degree + 1)) : null,
        };

    public sealed override void Minimize(Search search)
    {
        var surfaces = new SurfaceSearch(search);
        IEnumerable<int> study = Enumerable.Range(
            surfaces.Task.Degree,
            SurfaceTask.MaxDegree - surfaces.Task.Degree + 1
        );
        foreach (
            int degree in surfaces.WhileWanted(
                Degree is { } given
                    ? [given]
                    : study.TakeWhile(degree => surfaces.Task.WhyTooLarge(new GridSize(degree + 1, degree + 1)) is null)
            )
        )
            Fit(surfaces, surfaces.Task.EvenAxis(degree + 1, degree));
    }

    protected abstract void Fit(SurfaceSearch search, AxisBasis bernstein);
}
