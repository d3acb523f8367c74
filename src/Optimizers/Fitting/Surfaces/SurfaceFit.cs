namespace Metaheur.Optimizers;

/// <summary>A fitted surface and its errors. What is left when the surface is taken from the points is their texture.</summary>
public sealed record SurfaceFit : ShapeFit
{
    internal SurfaceFit(SurfaceProblem problem, SearchResult result)
        : base(result)
    {
        Task = problem.Task;
        SurfaceDraft draft = result.Draft as SurfaceDraft ?? problem.DraftAt([.. result.X]);
        (Surface, Parameters) = (Task.Data.ToSurface(draft.Spline), Array.AsReadOnly(draft.Parameters));
        double[] signed = [.. Points.Zip(draft.Parameters, (point, at) =>
            {
                SurfaceJet jet = Surface.Pieces.JetAt(at);
                Double4 offset = point.Lanes - jet.Point;
                return Task.Options.ZOfXy ? offset[2] : Math.CopySign(offset.Length(), offset.Dot(jet.Area));
            })];
        double[] distances = Array.ConvertAll(signed, Math.Abs);
        (Residuals, Distances, (MaxError, RmsError)) = (
            Array.AsReadOnly(signed),
            Array.AsReadOnly(distances),
            Errors(distances)
        );
        (Sa, Sz) = (distances.Average(), signed.Max() - signed.Min());
        ToleranceMet = Task.Objective.Goal == FitGoal.Tolerance ? draft.Error <= Task.Objective.Tolerance : null;
        Shortfall =
            ToleranceMet == false
                ? WhyShort(result, Task.Objective, Task.Data.Resolution, "the points' noise may be as large")
                : null;
    }

    public NurbsSurface Surface { get; }

    /// <summary>Where each point lies on the surface, in the order of the input.</summary>
    public IReadOnlyList<Uv> Parameters { get; }

    /// <summary>Each point's distance, positive on the side of the surface's normal, or for z of x and y above it.</summary>
    public IReadOnlyList<double> Residuals { get; }

    /// <summary>The mean absolute residual. Like <see cref="Sq"/> and <see cref="Sz"/>, it is unfiltered.</summary>
    public double Sa { get; }

    public double Sq => RmsError;

    /// <summary>From the lowest residual to the highest.</summary>
    public double Sz { get; }

    internal override int ControlPointCount => Surface.ControlPoints.Count;

    internal override PointSet Points => Task.Data.Input;

    internal SurfaceTask Task { get; }
}
