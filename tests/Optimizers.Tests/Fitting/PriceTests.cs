using static Metaheur.Optimizers.Tests.Outlines;

namespace Metaheur.Optimizers.Tests;

/// <summary>Every method pays by one list: 1 for a trial, and for derivatives 1 for each knot or weight.</summary>
public class PriceTests
{
    /// <summary>The size of the curves here, which as cubics have <see cref="Knots"/> interior knots.</summary>
    private const int Size = 10;

    private const int Knots = Size - 4;

    [Fact]
    public void Each_step_of_the_contract_has_its_price()
    {
        List<long> prices = [];
        var method = new ScriptedCurveFit(search =>
        {
            T Priced<T>(Func<T> step)
            {
                long before = search.Remaining;
                T result = step();
                prices.Add(before - search.Remaining);
                return result;
            }

            CurveDraft draft = Priced(() => search.Solve(search.InitialKnots(Size)));
            Priced(() => search.Project(draft));
            Priced(() => search.Submit(draft.Knots(), draft.ControlPoints()));
            Priced(() => search.Linearize(draft));
            Priced(() => search.TryPay(Price.Trials(2) + Price.Linearization(3)));
            Assert.Null(Priced(() => search.Linearize(draft)));
            Assert.False(Priced(() => search.TryPay(Price.Trials(8))));
        });
        FitCurve(method, budget: 30, Vary.Both);
        Assert.Equal([1, 0, 1, Knots + Size, 5, 0, 0], prices);
    }

    [Theory]
    [InlineData("least-squares", 1)]
    [InlineData("feature-knots", 1)]
    [InlineData("li-knots", 1)]
    [InlineData("linear-weights", 1)]
    [InlineData("geometric-knots first-knots=5", 4)] // Sizes 7 to 10.
    [InlineData("iki", 1 + Knots)]
    [InlineData("adaptive-curvature peaks=0", 1 + Knots)]
    [InlineData("dominant-points peaks=0", 1 + Knots)]
    [InlineData("parameter-correction rounds=7", 1 + 7)]
    [InlineData("lspia rounds=7", 1 + 7)]
    [InlineData("free-knots iterations=1", 1 + Knots + 1)]
    public void A_method_for_curves_pays_for_each_trial(string method, long price) =>
        Assert.Equal(price, FitCurve(Registered.Optimizer(method)).Evaluations);

    [Theory]
    [InlineData("lm", 1, Knots)]
    [InlineData("ils-weights", 1, Size)]
    [InlineData("ncfo rounds=1", 2, Size)]
    public void Derivatives_cost_one_for_each_variable(string recipe, long trialsBefore, int variables)
    {
        Optimizer method = Registered.Optimizer(recipe);
        long Spent(long budget) => FitCurve(method, budget, error: ErrorKind.Parametric).Evaluations;
        Assert.Equal(trialsBefore, Spent(trialsBefore + variables - 1));
        Assert.Equal(trialsBefore + variables, Spent(trialsBefore + variables));
    }

    [Theory]
    [InlineData("polynomial", 4, 1)]
    [InlineData("bezier-nlls change=1", 4, 2)]
    [InlineData("linear-weights", 5, 1)]
    [InlineData("skinning rounds=0", 5, 1)]
    [InlineData("free-knots iterations=1", 5, 1 + 2 + 1)]
    public void A_method_for_surfaces_pays_for_each_trial(string method, int side, long price) =>
        Assert.Equal(price, FitSurface(Registered.Optimizer(method), side).Evaluations);

    [Fact]
    public void Auto_moves_a_curves_knots_only_if_it_can_pay_for_their_derivatives()
    {
        // A chain's first stage hands over its knots for one trial. Checking them is another, and one is kept back.
        Optimizer chain = new PlainLeastSquares().Then(new Auto());
        double[] KnotsAfter(long budget) => [.. FitCurve(chain, budget).Curve.Knots];
        double[] start = KnotsAfter(1);
        long firstStep = 3 + Knots + 1;
        Assert.Equal(start, KnotsAfter(firstStep - 1));
        Assert.NotEqual(start, KnotsAfter(firstStep + 2));
    }

    [Fact]
    public void Auto_moves_a_surfaces_knots_only_if_it_can_pay_for_their_derivatives()
    {
        // The first fit and its submission are two trials, and one is kept back. A net of 9 by 9 has 10 knots.
        double[] KnotsAfter(long budget) => [.. FitSurface(new Auto(), 9, budget).Surface.KnotsU];
        double[] start = KnotsAfter(1);
        long firstStep = 3 + 10 + 1;
        Assert.Equal(start, KnotsAfter(firstStep - 1));
        Assert.NotEqual(start, KnotsAfter(firstStep + 3));
    }

    [Theory]
    [InlineData(100)]
    [InlineData(1000)]
    public void Auto_meets_a_tolerance_on_a_budget_too_small_for_its_search(long budget)
    {
        PointSet points = Of(4000, t => new Point(t, 0.1 * Math.Sin(40 * t * t)));
        CurveFit fit = CurveFitter.Fit(points, new() { Tolerance = 1e-4 }, new() { Evaluations = budget });
        Assert.True(fit.ToleranceMet);
        Assert.InRange(fit.Evaluations, 1, budget);
    }

    [Fact]
    public void Skinning_pays_for_every_row()
    {
        // Each of 12 rows can afford its first solve, and then either its 5 derivatives or nothing.
        Assert.Equal((12 * 1) + 1, FitSurface(new Skinning(), 5, budget: (12 * 5) + 1).Evaluations);
        Assert.Equal((12 * 6) + 1, FitSurface(new Skinning(), 5, budget: (12 * 6) + 1).Evaluations);
    }

    private static CurveFit FitCurve(
        Optimizer method,
        long? budget = null,
        Vary? vary = null,
        ErrorKind error = ErrorKind.Closest
    ) =>
        CurveFitter.Fit(
            Of(60, Wave),
            new()
            {
                ControlPoints = Size,
                Vary = vary,
                Error = error,
            },
            new() { Method = method, Evaluations = budget }
        );

    private static SurfaceFit FitSurface(Optimizer method, int side, long? budget = null) =>
        SurfaceFitter.Fit(
            SurfaceShapes.Generate("sinc", 144),
            new() { Grid = new GridSize(12, 12), ControlPoints = new GridSize(side, side) },
            new() { Method = method, Evaluations = budget }
        );
}
