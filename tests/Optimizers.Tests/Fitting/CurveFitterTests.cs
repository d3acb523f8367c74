namespace Metaheur.Optimizers.Tests;

public class CurveFitterTests
{
    [Fact]
    public void Auto_finds_the_best_known_knots_for_the_titanium_data()
    {
        CurveFit fit = CurveFitter.Fit(
            CurveShapes.Generate("titanium", null),
            new() { YOfX = true, ControlPoints = 9 }
        );
        Assert.Equal(0.007652755366, 49 * fit.RmsError * fit.RmsError, 1e-8);
        Assert.Equal(
            [835.457, 876.506, 898.167, 916.280, 974.017],
            fit.Curve.Knots.Take(4..9).Select(knot => 595 + (480 * knot)),
            (a, b) => Math.Abs(a - b) < 0.05
        );
    }

    [Fact]
    public void Lm_recovers_the_knots_of_an_exact_spline()
    {
        var options = new CurveOptions
        {
            ControlPoints = 7,
            Parameters = Parameterization.Uniform,
            Error = ErrorKind.Parametric,
        };
        CurveFit fit = CurveFitter.Fit(
            CurveShapes.Generate("w", null),
            options,
            new() { Method = new LevenbergMarquardt() }
        );
        Assert.Equal([1 / 3.0, 0.5, 2 / 3.0], fit.Curve.Knots.Take(4..7), (a, b) => Math.Abs(a - b) < 1e-10);
    }

    [Theory]
    [InlineData(ErrorKind.Closest)]
    [InlineData(ErrorKind.Parametric)]
    public void Iterated_weights_improve_on_plain_least_squares(ErrorKind error)
    {
        var problem = new CurveProblem(
            CurveShapes.Generate("face", null),
            new()
            {
                ControlPoints = 20,
                Vary = Vary.Weights,
                Error = error,
            }
        );
        SearchResult result = new IterativeWeights().Solve(problem);
        Assert.InRange(result.Value, 0, 0.98 * problem.Evaluate([.. problem.Start!]));
        if (error == ErrorKind.Parametric)
            Assert.Equal(result.Value, problem.Evaluate([.. result.X]), 1e-12);
    }

    [Fact]
    public void A_rational_function_is_saved_one_degree_higher_with_the_same_errors()
    {
        PointSet points = CurveShapes.Generate("titanium", null);
        var options = new CurveOptions
        {
            YOfX = true,
            ControlPoints = 9,
            Vary = Vary.Weights,
        };
        CurveFit fit = CurveFitter.Fit(points, options, new() { Method = new LevenbergMarquardt() });
        Assert.Equal(4, fit.Curve.Degree);
        Assert.Equal(new LevenbergMarquardt().Solve(new CurveProblem(points, options)).Value, fit.RmsError, 1e-9);
        Assert.All(points.Zip(fit.Parameters), pair =>
            Assert.Equal(pair.First.X, fit.Curve.PointAt(pair.Second).X, 1e-8)
        );
    }
}
