using static Metaheur.Optimizers.Tests.Outlines;

namespace Metaheur.Optimizers.Tests;

/// <summary>A fitting method begins from an earlier stage's shape or a given start, or says that it cannot.</summary>
public class FitStartTests
{
    private const int Size = 8;

    private static readonly PointSet Points = Of(60, Wave);

    private static readonly double[] Knots = [0.15, 0.35, 0.7, 0.8];

    private static readonly double[] Weights = [1, 0.5, 0.9, 0.6, 1, 0.7, 0.8, 1];

    private static readonly CurveOptions Rational = new() { ControlPoints = Size, Vary = Vary.Both };

    /// <summary>A stage that leaves knots, weights and parameters which no method would choose.</summary>
    private static readonly Optimizer Earlier = new ScriptedCurveFit(search =>
    {
        CurveDraft draft = search.Solve(Knots, Weights);
        for (int round = 0; round < 100; round++)
            draft = search.Solve(Knots, Weights, search.Project(draft));
    });

    [Fact]
    public void Iterative_weights_go_on_where_an_earlier_stage_left_off()
    {
        double Rms(string method) => Fit(Registered.Optimizer(method), Rational).RmsError;
        Assert.Equal(Rms("ils-weights rounds=6"), Rms("ils-weights+ils-weights rounds=3"));
        Assert.True(Rms("ils-weights rounds=6") < Rms("ils-weights rounds=3"));
    }

    [Fact]
    public void Iterative_weights_improve_on_the_weights_of_gsa()
    {
        var options = new CurveOptions
        {
            ControlPoints = Size,
            Vary = Vary.Weights,
            Error = ErrorKind.Parametric,
        };
        var problem = new CurveProblem(Points, options);
        var gsa = new GravitationalSearch();
        double before = gsa.Solve(problem, new() { Evaluations = 1500 }).Value;
        double after = gsa.Then(new IterativeWeights { Rounds = 1 }).Solve(problem, new() { Evaluations = 2000 }).Value;
        Assert.True(after < before);
    }

    [Theory]
    [InlineData("least-squares", true)]
    [InlineData("parameter-correction rounds=1", true)]
    [InlineData("lspia rounds=1", true)]
    [InlineData("ncfo rounds=1", false)]
    [InlineData("ils-weights rounds=1", false)]
    [InlineData("linear-weights lambda=1e-6", false)]
    [InlineData("free-knots iterations=1 lambda=1e-6", false)]
    public void One_round_from_a_good_curve_improves_it(string method, bool keepsWeights)
    {
        CurveFit before = Fit(Earlier, Rational);
        CurveFit after = Fit(Earlier.Then(Registered.Optimizer(method)), Rational);
        Assert.True(after.RmsError < before.RmsError);
        Assert.DoesNotContain(after.Warnings, IsAboutStart);
        Assert.Equal(keepsWeights, after.Curve.Weights.Zip(Weights).All(w => Math.Abs(w.First - w.Second) < 1e-9));
    }

    [Theory]
    [InlineData("iki")]
    [InlineData("adaptive-curvature")]
    [InlineData("geometric-knots")]
    [InlineData("ils-weights as-printed=true")]
    public void A_method_that_inserts_knots_adds_to_those_of_an_unfinished_curve(string method)
    {
        CurveFit fit = Fit(Earlier.Then(Registered.Optimizer(method)), new() { Tolerance = 1e-5, Vary = Vary.Both });
        Assert.True(fit.ToleranceMet);
        Assert.Subset(fit.Curve.Knots.ToHashSet(), Knots.ToHashSet());
        Assert.DoesNotContain(fit.Warnings, IsAboutStart);
    }

    [Theory]
    [InlineData("iki")]
    [InlineData("feature-knots")]
    [InlineData("dominant-points")]
    [InlineData("li-knots")]
    public void A_method_that_cannot_use_a_curve_says_so(string name)
    {
        Optimizer method = Registered.Optimizer(name);
        Assert.StartsWith(name, Assert.Single(Fit(Earlier.Then(method), Rational).Warnings, IsAboutStart));
        Assert.DoesNotContain(Fit(method, Rational).Warnings, IsAboutStart);
    }

    [Fact]
    public void A_given_start_is_taken_and_the_usual_one_is_not()
    {
        CurveDraft? taken = null;
        var spy = new ScriptedCurveFit(search =>
        {
            taken = search.TakeStart();
            search.Solve(search.InitialKnots(Size));
        });
        spy.Solve(new CurveProblem(Points, Rational) { Start = [.. Knots, .. Weights] });
        Assert.Equal(Weights, taken!.Weights());
        Assert.Equal(Knots, taken.Knots(), (a, b) => Math.Abs(a - b) < 1e-8);

        spy.Solve(new CurveProblem(Points, Rational));
        Assert.Null(taken);
    }

    [Theory]
    [InlineData("linear-weights")]
    [InlineData("free-knots iterations=1")]
    public void A_method_for_surfaces_goes_on_from_the_knots_and_parameters_before_it(string method)
    {
        var earlier = new ScriptedSurfaceFit(search =>
        {
            SurfaceDraft draft = search.Solve([0.45, 0.5, 0.55], [0.45, 0.5, 0.55]);
            for (int round = 0; round < 10; round++)
                draft = search.Solve(draft.KnotsU(), draft.KnotsV(), parameters: search.Project(draft));
        });
        SurfaceFit after = FitSurface(earlier.Then(Registered.Optimizer(method)), 7);
        Assert.True(after.RmsError < FitSurface(earlier, 7).RmsError);
        Assert.True(after.RmsError < FitSurface(Registered.Optimizer(method), 7).RmsError);
    }

    [Fact]
    public void A_bezier_patch_goes_on_from_the_parameters_before_it() =>
        Assert.True(
            FitSurface(Registered.Optimizer("bezier-nlls+bezier-nlls change=1"), 4).RmsError
                < FitSurface(Registered.Optimizer("bezier-nlls change=1"), 4).RmsError
        );

    [Theory]
    [InlineData("skinning")]
    [InlineData("polynomial")]
    public void A_method_that_cannot_use_a_surface_says_so(string name)
    {
        SurfaceFit fit = FitSurface(Registered.Optimizer($"linear-weights+{name}"), 4);
        Assert.StartsWith(name, Assert.Single(fit.Warnings, IsAboutStart));
    }

    private static bool IsAboutStart(string warning) => warning.Contains("began afresh", StringComparison.Ordinal);

    private static CurveFit Fit(Optimizer method, CurveOptions options) =>
        CurveFitter.Fit(Points, options, new() { Method = method });

    private static SurfaceFit FitSurface(Optimizer method, int side) =>
        SurfaceFitter.Fit(
            SurfaceShapes.Generate("sinc", 225),
            new()
            {
                Grid = new GridSize(15, 15),
                ControlPoints = new GridSize(side, side),
                Vary = Vary.Both,
            },
            new() { Method = method }
        );
}
