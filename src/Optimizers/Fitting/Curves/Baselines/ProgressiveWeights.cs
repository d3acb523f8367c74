namespace Metaheur.Optimizers;

/// <summary>NCFO, as Wang and others summarise it: LSPIA, with each weight moved by its own partial derivative and the step found by halving.</summary>
[Named("ncfo", "LSPIA with projected parameters, and weights moved by their partial derivatives")]
internal sealed record ProgressiveWeights : ProgressiveApproximation
{
    internal override Vary? PreferredVary => Vary.Weights;

    protected override CurveDraft Round(CurveSearch search, CurveDraft draft)
    {
        double[] parameters = search.CorrectedParameters(draft);
        draft = search.Submit(Drifted(search, draft.Spline, parameters), parameters);
        if (!search.Search.TrySpend(draft.Spline.DistinctCount))
            return draft;
        var (normal, slopes) = WeightSlopes.NormalEquations(search.Data, draft.Spline, parameters);
        double[] step = [.. slopes.Select((slope, i) => normal[i, i] > 0 ? slope / normal[i, i] : 0)];
        return WeightSlopes.FirstImprovement(search, draft, step, weights =>
            search.Submit(draft.Spline.WithWeights(weights), parameters)
        ) ?? draft;
    }
}
