using static Metaheur.Optimizers.Tests.Outlines;

namespace Metaheur.Optimizers.Tests;

/// <summary>The budget and the time limit are those of the whole fit, and its count is all that it spent.</summary>
public class WholeBudgetTests
{
    /// <summary>Over before the first evaluation, on any machine.</summary>
    private const double NoTime = 1e-6;

    private static readonly PointSet Points = Noisy(Of(60, Wave), 1e-4);

    public static TheoryData<string> CurveMethods =>
        [
            "auto",
            "gsa",
            "lm",
            "gsa+lm",
            "gsa+ils-weights",
            "nelder-mead restart=true",
            "iki",
            "ils-weights",
            "ils-weights as-printed=true",
            "free-knots",
            "ncfo",
        ];

    [Theory]
    [MemberData(nameof(CurveMethods))]
    public void A_curve_keeps_to_its_limits_whatever_is_asked_for(string name)
    {
        var settings = new FitSettings { Method = Registered.Optimizer(name) };
        CurveOptions[] asked = [new() { Tolerance = 1e-3 }, new() { Robust = true }, new() { ControlPoints = 12 }];
        foreach (CurveOptions options in asked)
        {
            foreach (long budget in new[] { 1, 7, 500 })
                Assert.InRange(
                    CurveFitter.Fit(Points, options, settings with { Evaluations = budget }).Evaluations,
                    1,
                    budget
                );
            CurveFit hurried = CurveFitter.Fit(Points, options, settings with { Seconds = NoTime });
            Assert.Equal(SearchStopReason.Time, hurried.StopReason);
            Assert.InRange(hurried.Evaluations, 1, 10);
        }
    }

    [Theory]
    [InlineData("gsa")]
    [InlineData("gsa knots-first=true")]
    [InlineData("free-knots")]
    [InlineData("skinning")]
    [InlineData("auto")]
    public void A_surface_keeps_to_its_limits(string name)
    {
        SurfaceFit Fit(FitSettings limits) =>
            SurfaceFitter.Fit(
                SurfaceShapes.Generate("sinc", 144),
                new() { Grid = new GridSize(12, 12), ControlPoints = new GridSize(6, 6) },
                limits with
                {
                    Method = Registered.Optimizer(name),
                }
            );
        Assert.InRange(Fit(new() { Evaluations = 50 }).Evaluations, 1, 50);
        Assert.InRange(Fit(new() { Seconds = NoTime }).Evaluations, 1, 20);
    }

    [Fact]
    public void The_sizes_share_the_budget_and_still_meet_the_tolerance()
    {
        var settings = new FitSettings { Method = new GravitationalSearch(), Evaluations = 500 };
        CurveFit fit = CurveFitter.Fit(Points, new() { Tolerance = 1e-3 }, settings);
        Assert.True(fit.ToleranceMet);
        Assert.Equal((500, SearchStopReason.Budget), (fit.Evaluations, fit.StopReason));
        Assert.Equal(500, CurveFitter.Fit(Points, null, settings).Evaluations);
    }

    [Fact]
    public void Work_at_a_size_is_counted_even_if_the_fit_is_cancelled_during_it()
    {
        using var cancellation = new CancellationTokenSource();
        var method = new Scripted(search =>
        {
            for (int i = 0; i < 30; i++)
                search.Evaluate(i == 0 ? search.StartPoint() : search.RandomPoint());
            cancellation.Cancel();
        });
        CurveFit fit = CurveFitter.Fit(
            Points,
            new() { Tolerance = 1e-3 },
            new() { Method = method },
            cancellation.Token
        );

        // The smallest size has no knot to search, and costs one.
        Assert.Equal(1 + 30, fit.Evaluations);
    }

    [Fact]
    public void The_attempts_of_a_conversion_share_the_budget_and_are_all_counted()
    {
        // A polygon through the samples meets any tolerance at them, and between them only if they are dense enough.
        const long PerAttempt = 5;
        var parabola = new NurbsCurve(2, [0, 0, 0, 1, 1, 1], [new(0, 0), new(1, 1), new(2, 0)]);
        var polygon = new ScriptedCurveFit(search =>
        {
            search.Solve([]);
            if (search.TryPay(Price.Trials(PerAttempt - 2)))
                search.Solve(search.Parameters[1..^1]);
        });
        CurveFit Convert(long? budget) =>
            CurveFitter.Convert(
                parabola,
                new() { Tolerance = 1e-7, Degree = 1 },
                settings: new() { Method = polygon, Evaluations = budget }
            );

        CurveFit whole = Convert(null);
        Assert.Equal((true, 2 * PerAttempt), (whole.ToleranceMet, whole.Evaluations));

        // The second attempt can afford only a line, or nothing, so the first one's polygon is kept.
        foreach (long budget in new[] { PerAttempt, PerAttempt + 1 })
        {
            CurveFit cut = Convert(budget);
            Assert.Equal((budget, SearchStopReason.Budget), (cut.Evaluations, cut.StopReason));
            Assert.Equal(ShapeFit.SearchEndedFirst, cut.Shortfall);
            Assert.InRange(cut.MaxError, 1e-7, 1e-5);
        }
    }
}
