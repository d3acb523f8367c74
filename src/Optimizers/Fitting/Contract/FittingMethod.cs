namespace Metaheur.Optimizers;

/// <summary>
/// An optimiser that knows about splines, and so tries whole shapes in place of vectors. Derive from it and implement
/// <see cref="ICurveMethod"/>, <see cref="ISurfaceMethod"/> or both. It chooses the size if none is given.
/// </summary>
public abstract record FittingMethod : Optimizer
{
    /// <summary>
    /// What the method changes beside control points and parameters. A fit that does not say what to vary takes this,
    /// and one that holds it fixed is refused. Null suits any fit.
    /// </summary>
    public virtual Vary? Varies => null;

    public override string? WhyUnsuitable(Problem problem) =>
        problem switch
        {
            CurveProblem curve when this is ICurveMethod => WhyNotVaried(curve.Task),
            SurfaceProblem surface when this is ISurfaceMethod => WhyNotVaried(surface.Task),
            _ => WhatItFits(),
        };

    public sealed override void Minimize(Search search)
    {
        if (search.Problem is CurveProblem curve && this is ICurveMethod curveMethod)
        {
            var curves = new CurveSearch(search, curve);
            curveMethod.Fit(curves);
            curves.WarnIfStartWasNotTaken(Name);
        }
        else if (search.Problem is SurfaceProblem surface && this is ISurfaceMethod surfaceMethod)
        {
            var surfaces = new SurfaceSearch(search, surface);
            surfaceMethod.Fit(surfaces);
            surfaces.WarnIfStartWasNotTaken(Name);
        }
        else
        {
            throw new InputException($"{Name} does not apply to this {search.Problem.Noun}: {WhatItFits()}");
        }
    }

    private string WhatItFits() =>
        (this is ICurveMethod, this is ISurfaceMethod) switch
        {
            (true, true) => "it fits curves and surfaces only",
            (true, false) => "it fits curves only",
            (false, true) => "it fits surfaces only",
            _ => $"it implements neither {nameof(ICurveMethod)} nor {nameof(ISurfaceMethod)}",
        };

    private string? WhyNotVaried(FitTask task) =>
        Varies switch
        {
            Vary.Both when !(task.KnotsAreFree && task.WeightsAreFree) =>
                "it moves knots and weights, so it needs vary = both",
            Vary.Weights when !task.WeightsAreFree => "it searches weights, so it needs vary = weights or both",
            Vary.Knots when !task.KnotsAreFree => "it places knots, so it needs vary = knots or both",
            _ => null,
        };
}

/// <summary>A <see cref="FittingMethod"/> that fits curves.</summary>
public interface ICurveMethod
{
    /// <summary>Tries curves through the search, which keeps the best.</summary>
    void Fit(CurveSearch search);
}

/// <summary>A <see cref="FittingMethod"/> that fits surfaces.</summary>
public interface ISurfaceMethod
{
    /// <summary>Tries surfaces through the search, which keeps the best.</summary>
    void Fit(SurfaceSearch search);
}
