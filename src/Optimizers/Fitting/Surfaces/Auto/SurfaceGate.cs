namespace Metaheur.Optimizers;

/// <summary>A surface as measured on all the points, and whether it passed the <see cref="SurfaceGate"/>.</summary>
internal sealed record GatedSurface(SurfaceDraft Draft, bool IsSound)
{
    public bool Meets(double tolerance) => IsSound && Draft.Error <= tolerance;
}

/// <summary>
/// The only way by which <see cref="SurfaceAuto"/> submits a surface. The search never sees one that fails the test of
/// <see cref="SurfaceSoundness"/>.
/// </summary>
internal sealed class SurfaceGate(SurfaceSearch search)
{
    public SurfaceSoundness Soundness { get; } = new(search.Task);

    /// <summary>The least value of the surfaces that have passed.</summary>
    public double BestValue { get; private set; } = double.PositiveInfinity;

    public bool HasResult => double.IsFinite(BestValue);

    /// <summary>
    /// Measures a surface, with a grid's border points against its border, and submits it if it is sound. Either way it
    /// costs a trial, but a refusal never takes the last evaluation.
    /// </summary>
    public GatedSurface Offer(TensorSpline spline, Uv[] parameters)
    {
        SurfaceTask task = search.Task;
        SurfaceDraft draft = task.Judge(spline, parameters, search.Threads, held: task.Layout.Held);
        if (Soundness.FaultOf(spline, draft.Distances.Max()) != SurfaceFault.None)
        {
            search.TryPayForSolve();
            return new GatedSurface(draft, IsSound: false);
        }

        draft.IsKnownSound = true;
        search.Submit(draft);
        BestValue = Math.Min(BestValue, draft.Value);
        return new GatedSurface(draft, IsSound: true);
    }

    /// <summary>Offers a late sound surface from the path to one that was refused, looking ever further back.</summary>
    public void OfferEarlier(SampledSurface refused, Uv[] parameters)
    {
        (TensorSpline Spline, double MaxError)[] path = [.. refused.Path];
        for (int back = 1; back <= path.Length; back *= 2)
        {
            var (spline, error) = path[back - 1];
            if (Soundness.FaultOf(spline, error) == SurfaceFault.None)
            {
                Offer(spline, parameters);
                return;
            }
        }
    }
}
