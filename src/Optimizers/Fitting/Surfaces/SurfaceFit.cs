namespace Metaheur.Optimizers;

/// <summary>
/// A fitted surface and its errors. What is left when the surface is taken from the points is their texture.
/// </summary>
public sealed record SurfaceFit : ShapeFit
{
    internal SurfaceFit(SurfaceProblem problem, SearchResult result)
        : base(result)
    {
        Task = problem.Task;
        SurfaceDraft draft = BestOf<SurfaceDraft>(problem, result);
        Surface = Task.Data.ToSurface(draft.Spline);
        Parameters = Array.AsReadOnly(draft.Parameters);
        double[] residuals = [.. Points.Zip(draft.Parameters, SignedDistance)];
        double[] distances = Array.ConvertAll(residuals, Math.Abs);
        Residuals = Array.AsReadOnly(residuals);
        Distances = Array.AsReadOnly(distances);

        MaxError = distances.Max();
        RmsError = RootMeanSquare(distances);
        Sa = distances.Average();
        Sz = residuals.Max() - residuals.Min();
        ToleranceMet = MeetsTolerance(draft, Task);
        Shortfall = ToleranceMet == false ? WhyShort(result, Task, "the points' noise may be as large") : null;

        var soundness = new SurfaceSoundness(Task);
        double deviation = soundness.DeviationOf(draft.Spline);
        Deviation = deviation * Task.Data.Scale;
        SurfaceFault fault = draft.IsKnownSound
            ? SurfaceFault.None
            : soundness.FaultOf(draft.Spline, draft.Distances.Max());
        Warnings = SurfaceWarnings.Of(Task, draft, fault, deviation);
    }

    public NurbsSurface Surface { get; }

    /// <summary>Where each point lies on the surface, in the order of the input.</summary>
    public IReadOnlyList<Uv> Parameters { get; }

    /// <summary>
    /// Each point's distance, positive on the side of the surface's normal, or for z of x and y above it.
    /// </summary>
    public IReadOnlyList<double> Residuals { get; }

    /// <summary>The mean absolute residual. Like <see cref="Sq"/> and <see cref="Sz"/>, it is unfiltered.</summary>
    public double Sa { get; }

    public double Sq => RmsError;

    /// <summary>From the lowest residual to the highest.</summary>
    public double Sz { get; }

    internal override int ControlPointCount => Surface.ControlPoints.Count;

    internal override PointSet Points => Task.Data.Input;

    internal SurfaceTask Task { get; }

    private double SignedDistance(Point point, Uv at)
    {
        SurfaceJet jet = Surface.Pieces.JetAt(at);
        Double4 offset = point.Lanes - jet.Point;
        return Task.Options.ZOfXy ? offset[2] : Math.CopySign(offset.Length(), offset.Dot(jet.Area));
    }
}
