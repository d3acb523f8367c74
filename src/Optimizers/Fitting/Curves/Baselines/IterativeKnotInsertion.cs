namespace Metaheur.Optimizers;

/// <summary>Liang and others' IKI, as Wang and others summarise it.</summary>
[Named("iki", "Iterative knot insertion: halves the span that holds the worst point")]
internal sealed record IterativeKnotInsertion : CurveMethod
{
    public override Vary? Varies => Vary.Knots;

    protected override bool CanResume(CurveSearch search, CurveDraft start) => search.NeedsMoreKnots(start);

    protected override IEnumerable<double[]> Knots(CurveSearch search) =>
        Refinements(search, search.KnotsBy(KnotRule.Uniform, search.SmallestSize));
}
