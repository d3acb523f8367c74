using static Metaheur.Optimizers.Tests.Outlines;

namespace Metaheur.Optimizers.Tests;

public class CurveMethodTests
{
    public static TheoryData<string> Methods =>
        [
            "least-squares",
            "parameter-correction",
            "lspia",
            "ncfo",
            "iki",
            "adaptive-curvature",
            "feature-knots",
            "dominant-points",
            "li-knots",
            "geometric-knots",
            "ils-weights",
            "ils-weights insert-knots=true",
            "ils-weights as-printed=true first-size=8",
            "linear-weights",
            "free-knots iterations=3",
            "free-knots iterations=3 chordal=true",
            "lm",
            "iki+lm",
        ];

    [Theory]
    [MemberData(nameof(Methods))]
    public void Each_meets_a_tolerance_and_a_size_on_open_closed_and_function_data(string method)
    {
        var settings = new FitSettings { Method = Registered.Optimizer(method) };
        PointSet loop = Of(80, t => (1 + (0.2 * double.CosPi(6 * t))) * Circle(t)),
            helix = Of(80, t => Circle(t) with { Z = t });
        foreach (
            var (points, options) in new (PointSet, CurveOptions)[]
            {
                (helix, new()),
                (loop, new() { Closed = true }),
                (Of(60, Wave), new() { YOfX = true }),
            }
        )
        {
            CurveFit within = CurveFitter.Fit(points, options with { Tolerance = 0.01 }, settings),
                sized = CurveFitter.Fit(points, options with { ControlPoints = 18 }, settings);
            Assert.InRange(within.Curve.FarthestOf(points), 0, 0.01);
            Assert.InRange(within.ControlPointCount, 4, 50);
            Assert.True(sized.ControlPointCount == 18 || (options.YOfX && sized.Curve.IsRational));
            Assert.InRange(sized.RmsError, 0, 0.06);
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Each_copes_with_very_few_points_and_no_size(string method) =>
        Assert.All([2, 3, 5], count =>
            Assert.InRange(
                CurveFitter
                    .Fit(Of(count, t => new Point(t, t * t)), null, new() { Method = Registered.Optimizer(method) })
                    .MaxError,
                0,
                0.1
            )
        );

    [Fact]
    public void Free_knots_recovers_the_w_curve_in_six_iterations()
    {
        PointSet points = Outlines.Shared("cases/w-curve.csv");
        var options = new CurveOptions
        {
            ControlPoints = 7,
            Parameters = Parameterization.Uniform,
            Error = ErrorKind.Parametric,
        };
        CurveFit fit = CurveFitter.Fit(points, options, new() { Method = new FreeKnots { Iterations = 6 } });
        Assert.Equal([1 / 3.0, 0.5, 2 / 3.0], fit.Curve.Knots.Take(4..7), (a, b) => Math.Abs(a - b) < 3.7e-5);
    }

    [Fact]
    public void Linear_weights_recover_a_rational_curve_from_its_own_parameters()
    {
        var arc = new NurbsCurve(2, [0, 0, 0, 1, 1, 1], [new(1, 0), new(1, 1), new(0, 1)], [1, Math.Sqrt(0.5), 1]);
        var options = new CurveOptions
        {
            Degree = 2,
            ControlPoints = 3,
            Parameters = Parameterization.Uniform,
        };
        NurbsCurve found = CurveFitter
            .Fit(Of(40, arc.PointAt), options, new() { Method = new LinearWeights { Lambda = 1e-10 } })
            .Curve;
        Assert.Equal(Math.Sqrt(0.5), found.Weights[1] / found.Weights[0], 1e-5);
    }

    [Fact]
    public void Algorithm_1_inserts_a_knot_at_the_worst_point_and_takes_one_step_from_the_weights_so_far()
    {
        PointSet points = Of(80, Wave);
        CurveFit Printed(int size, long? budget = null) =>
            CurveFitter.Fit(
                points,
                new() { ControlPoints = size },
                new()
                {
                    Method = new IterativeWeights { AsPrinted = true, FirstSize = 6 },
                    Evaluations = budget,
                }
            );
        CurveFit coarser = Printed(8);
        CurveFit finer = Printed(9);
        int worst = coarser.Distances.Index().MaxBy(point => point.Item).Index;
        Assert.Equal([coarser.Parameters[worst]], finer.Curve.Knots.Except(coarser.Curve.Knots));
        Assert.Equal(coarser.Evaluations + 9 + 1, finer.Evaluations);

        // Without the budget for its step, the last solve shows the weights that the step starts from.
        CurveFit unstepped = Printed(9, budget: coarser.Evaluations + 1);
        Assert.True(coarser.Curve.IsRational);
        Assert.Equal(
            coarser.Curve.Spline.WithKnot(coarser.Parameters[worst]).Weights(),
            unstepped.Curve.Weights,
            (a, b) => Math.Abs(a - b) < 1e-12
        );
        Assert.NotEqual(unstepped.Curve.Weights, finer.Curve.Weights, (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.True(finer.RmsError < coarser.RmsError);
    }

    [Fact]
    public void Skinning_says_when_it_falls_back_to_no_weights()
    {
        SurfaceFit Skin(PointSet points, int rounds, long? budget = null) =>
            SurfaceFitter.Fit(
                points,
                new() { Grid = new GridSize(12, 12), ControlPoints = new GridSize(6, 6) },
                new()
                {
                    Method = new Skinning { Rounds = rounds },
                    Evaluations = budget,
                }
            );
        static string? Fallback(SurfaceFit fit) =>
            fit.Warnings.SingleOrDefault(warning => warning.StartsWith("skinning fell back", StringComparison.Ordinal));
        PointSet sinc = SurfaceShapes.Generate("sinc", 144);
        Assert.Null(Fallback(Skin(sinc, rounds: 0)));
        Assert.Null(Fallback(Skin(sinc, rounds: 2)));
        Assert.Contains("no evaluations", Fallback(Skin(sinc, rounds: 2, budget: 5)));
        Assert.Contains("no evaluations", Fallback(Skin(sinc, rounds: 2, budget: 50)));

        // Rows of noise get unrelated weights, which the columns overshoot.
        var random = new Rng(1);
        var rough = new PointSet(sinc.Select(point => point with { Z = 5 * random.Normal() }));
        SurfaceFit fit = Skin(rough, rounds: 100);
        Assert.Contains("not positive", Fallback(fit));
        Assert.False(fit.Surface.IsRational);
    }

    [Fact]
    public void Lspia_converges_to_least_squares()
    {
        double Rms(Optimizer method) =>
            CurveFitter
                .Fit(Of(80, Wave), new() { ControlPoints = 8, Error = ErrorKind.Parametric }, new() { Method = method })
                .RmsError;
        Assert.Equal(Rms(new PlainLeastSquares()), Rms(new ProgressiveApproximation { Rounds = 500 }), 1e-9);
    }

    [Fact]
    public void Knots_first_holds_the_weights_and_then_the_knots()
    {
        List<bool> knotsWereFree = [];
        var spy = new Scripted(search =>
        {
            knotsWereFree.Add(search.Bounds.Width(0) > 0);
            Assert.NotEqual(knotsWereFree[^1], search.Bounds.Width(search.Dimension - 1) > 0);
            search.Evaluate(search.RandomPoint());
        });
        new KnotsThenWeights(spy).Solve(new CurveProblem(Of(40, Wave), new() { ControlPoints = 6, Vary = Vary.Both }));
        Assert.Equal([true, false], knotsWereFree);
    }

    [Theory]
    [InlineData(Sampling.Auto)]
    [InlineData(Sampling.Equidistant)]
    [InlineData(Sampling.Adaptive)]
    [InlineData(Sampling.Chordal)]
    public void A_nurbs_becomes_a_polynomial_within_the_tolerance_both_ways(Sampling sampling)
    {
        var source = new NurbsCurve(
            3,
            [0, 0, 0, 0, 0.3125, 0.625, 1, 1, 1, 1],
            [new(0, 0), new(0.2, 0.8), new(0.4, 1), new(0.5, 0), new(0.8, 0.2), new(1, 1)],
            [1, 1.82, 0.1, 1.16, 1.9, 0.16]
        );
        CurveFit fit = CurveFitter.Convert(source, new() { Tolerance = 1e-4 }, sampling, Fast);
        Assert.False(fit.Curve.IsRational);
        Assert.InRange(
            Math.Max(fit.Curve.FarthestOf(source.Samples(997)), source.FarthestOf(fit.Curve.Samples(997))),
            1e-6,
            1.01e-4
        );
    }
}
