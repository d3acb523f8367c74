namespace Metaheur.Optimizers.Tests;

public class SurfaceDescentTests
{
    private static readonly PointSet Cloud = SurfaceShapes.Generate("waves", 400);
    private static readonly SurfaceOptions Options = new() { ControlPoints = new GridSize(5, 6) };

    [Fact]
    public void A_descent_says_why_it_stopped()
    {
        var plan = new SurfaceDescentPlan(Allowance: 1e12, LeastPace: 0.05);
        Assert.Equal(StopReason.SlowProgress, Descend(plan).Reason);

        DescentResult<SampledSurface> met = Descend(plan with { GoodEnough = 1 });
        Assert.Equal((StopReason.GoalMet, 0), (met.Reason, met.Steps));

        DescentResult<SampledSurface> withoutWork = Descend(plan with { Allowance = 0 });
        Assert.Equal((StopReason.OutOfBudget, 2), (withoutWork.Reason, withoutWork.Steps));

        // The linear fit of a cloud takes two evaluations, and one is kept for submitting.
        DescentResult<SampledSurface> withoutEvaluations = Descend(plan, evaluations: 4);
        Assert.Equal((StopReason.OutOfBudget, 1), (withoutEvaluations.Reason, withoutEvaluations.Steps));
    }

    [Theory]
    [InlineData(true, 0, 0)]
    [InlineData(true, 1, 1)]
    [InlineData(false, 1, 2)]
    public void A_row_of_the_jacobian_matches_differences_of_moved_surfaces(bool isFullStep, int cellU, int cellV)
    {
        PiecewiseSurface surface = RandomRationalSurface();
        SurfaceTask task = SearchOf(Options with { Rational = true }).Task;
        var unknowns = new SurfaceUnknowns(surface, task, isFullStep ? SurfaceStep.Full : SurfaceStep.Reduced);
        var at = new Uv(surface.U.At(cellU, 0.3), surface.V.At(cellV, 0.6));
        Double4 along = Vector256.Create(0.3, -0.5, 0.8, 0);

        var columns = new int[unknowns.PerCell];
        var row = new double[unknowns.PerCell];
        new CellMotion(surface, unknowns, cellU, cellV, columns).AddTo(row, at, along);

        double PlaceAfter(int unknown, double change)
        {
            var step = new double[unknowns.Count];
            step[unknown] = change;
            return new PiecewiseSurface(unknowns.Moved(step)).JetAt(at).Point.Dot(along);
        }

        for (int unknown = 0; unknown < unknowns.Count; unknown++)
        {
            double difference = (PlaceAfter(unknown, 1e-6) - PlaceAfter(unknown, -1e-6)) / 2e-6;
            int column = Array.IndexOf(columns, unknown);
            Assert.Equal(difference, column < 0 ? 0 : row[column], 1e-7);
        }
    }

    /// <summary>Its degrees differ, so that u cannot be mistaken for v.</summary>
    private static PiecewiseSurface RandomRationalSurface()
    {
        var random = new Rng(3);
        var control = new Double4[5 * 6];
        for (int k = 0; k < control.Length; k++)
        {
            Double4 point = Vector256.Create(random.Normal(), random.Normal(), random.Normal(), 0);
            control[k] = point.Homogeneous(random.Uniform(0.5, 2));
        }

        double[] knotsU = [0, 0, 0, 0.2, 0.7, 1, 1, 1];
        double[] knotsV = [0, 0, 0, 0, 0.4, 0.6, 1, 1, 1, 1];
        return new PiecewiseSurface(new TensorSpline(2, 3, knotsU, knotsV, control));
    }

    private static DescentResult<SampledSurface> Descend(SurfaceDescentPlan plan, long evaluations = 1000)
    {
        SurfaceSearch search = SearchOf(Options, evaluations);
        var linear = new LinearSurfaceFitter(search, new SurfaceSampleChooser(search.Data, search.Task.Layout));
        SampledSurface start = linear.Fit(search.Task.EvenAxis(5), search.Task.EvenAxis(6));
        return new SurfaceDescent(search, new SurfaceSoundness(search.Task).Box).Minimize(start, plan);
    }

    private static SurfaceSearch SearchOf(SurfaceOptions options, long evaluations = 1000)
    {
        var budget = new SearchOptions { Evaluations = evaluations };
        var problem = new SurfaceProblem(Cloud, options);
        return new SurfaceSearch(new Search(problem, budget, CancellationToken.None), problem);
    }
}
