namespace Metaheur.Optimizers;

/// <summary>
/// NCFO, as Wang and others summarise it: LSPIA, with each weight moved by its own partial derivative and the step
/// found by halving.
/// </summary>
[Named("ncfo", "LSPIA with projected parameters, and weights moved by their partial derivatives")]
internal sealed record ProgressiveWeights : ProgressiveApproximation
{
    public override Vary? Varies => Vary.Weights;

    protected override CurveDraft Round(CurveSearch search, CurveDraft draft, double[] firstParameters)
    {
        double[] parameters = search.Project(draft);
        CurveDraft drifted = Drift(search, draft.Spline, parameters);
        if (WeightEquations.For(search, drifted.Spline, parameters) is not { } equations)
            return drifted;

        // Each weight takes its own Newton step, as if the others stayed.
        double StepOf(double slope, int i) => equations.Normal[i, i] > 0 ? slope / equations.Normal[i, i] : 0;
        double[] step = [.. equations.RightSide.Select(StepOf)];
        CurveDraft CurveWith(double[] weights) => search.Submit(drifted.Spline.WithWeights(weights), parameters);
        return WeightLineSearch.FirstImprovement(search, drifted, step, CurveWith) ?? drifted;
    }
}
