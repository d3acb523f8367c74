namespace Metaheur.Optimizers;

/// <summary>
/// A method whose surface is one Bézier patch, without interior knots, and so can grow only in degree.
/// </summary>
internal abstract record SinglePatch : FittingMethod, ISurfaceMethod
{
    [Setting(
        "The degree; by default that of the size asked for, or else raised until the tolerance or the noise is reached",
        Min = 1,
        Max = SurfaceTask.MaxDegree
    )]
    public int? Degree { get; init; }

    public override string? WhyUnsuitable(Problem problem)
    {
        if (problem is not SurfaceProblem { Task: var task })
            return base.WhyUnsuitable(problem);
        int degree = Degree ?? task.Degree;
        if (task.Options.ControlPoints is { } size && (size != NetOf(degree) || degree != task.Degree))
        {
            return $"it makes one patch, which at degree {degree} has {degree + 1} control points each way; "
                + "make control-points and degree agree";
        }
        return task.WhyTooLarge(NetOf(degree));
    }

    public void Fit(SurfaceSearch search)
    {
        IEnumerable<int> degrees = Degree is { } given ? [given] : RisingDegrees(search.Task);
        foreach (int degree in search.WhileWanted(degrees))
            FitOn(search, new AxisBasis(degree, KnotVector.Around([], degree)));
    }

    /// <summary>Submits the method's patch on the Bernstein basis of one degree.</summary>
    protected abstract void FitOn(SurfaceSearch search, AxisBasis bernstein);

    private static GridSize NetOf(int degree) => new(degree + 1, degree + 1);

    private static IEnumerable<int> RisingDegrees(SurfaceTask task) =>
        Enumerable
            .Range(task.Degree, SurfaceTask.MaxDegree - task.Degree + 1)
            .TakeWhile(degree => task.WhyTooLarge(NetOf(degree)) is null);
}
