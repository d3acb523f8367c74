namespace Metaheur.Optimizers;

/// <summary>What <c>auto</c> still takes from the referee beside the contract.</summary>
internal static class AutoBridge
{
    extension(Search search)
    {
        public Draft? BestDraft => search.BestSolution as Draft;

        public bool TrySpend(long evaluations) => search.TryPay(Price.Trials(Math.Max(0, evaluations)));
    }

    extension(CurveSearch search)
    {
        public CurveDraft? Inherited => search.Best;
    }

    extension(SurfaceSearch search)
    {
        public SurfaceDraft? Inherited => search.Best;

        public TensorSpline LeastSquares(AxisBasis u, AxisBasis v) =>
            search.Task.LeastSquares(search.Task.NewSolver(), u, v, null, search.Threads);
    }
}
