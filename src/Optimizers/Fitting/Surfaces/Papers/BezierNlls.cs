namespace Metaheur.Optimizers;

/// <summary>Lifton, Liu and McBride, "Non-linear least squares fitting of Bézier surfaces to unstructured point clouds". Nothing stops its patch from folding.</summary>
[Named(
    "bezier-nlls",
    "One Bezier patch: alternates least squares with a relaxed Newton step on each point's parameters"
)]
internal sealed record BezierNlls : SinglePatch
{
    [Setting("The share of each Newton step that is taken", Min = 0, Max = 1)]
    public double Relaxation { get; init; } = 0.5;

    [Setting("Stop when a round changes the sum of squares by no more than this share", Min = 1e-12, Max = 1)]
    public double Change { get; init; } = 0.005;

    public override string? WhyUnsuitable(Problem problem) =>
        base.WhyUnsuitable(problem)
        ?? (
            ((SurfaceProblem)problem).Task.MeasuresClosest
                ? null
                : "it moves the points' parameters, so it needs error = closest and no z-of-xy"
        );

    protected override void Fit(SurfaceSearch search, AxisBasis bernstein)
    {
        (SurfaceData data, int threads) = (search.Data, search.Search.Threads);
        Uv[] at = [.. data.Parameters];
        var squares = new double[data.Count];
        for (double before = double.PositiveInfinity; ; )
        {
            var patch = new PiecewiseSurface(search.Solver.Solve(bernstein, bernstein, at, null, threads)); // (7)
            Workers.ForChunks(data.Count, threads, (first, end) =>
            {
                for (int i = first; i < end; i++)
                {
                    var (point, alongU, alongV) = patch.JetAt(0, 0, at[i]);
                    Double4 error = point - data.Points[i]; // (2)
                    squares[i] = error.SquaredLength();
                    at[i] = patch.Confine(at[i].U - Step(alongU, error), at[i].V - Step(alongV, error)); // (11)
                }
            });
            double sum = Vectors.Dot(squares, data.Weights); // (3)
            if (
                !(before - sum > Change * sum)
                || sum < 1e-28 * data.Count
                || search.Search.Remaining < 2
                || !search.Search.TrySpend(1)
            )
            {
                search.Submit(patch.Spline, at);
                return;
            }

            before = sum;
        }
    }

    private double Step(Double4 tangent, Double4 error) =>
        Relaxation * tangent.Dot(error) / Math.Max(tangent.SquaredLength(), 1e-300);
}
