using static Metaheur.Optimizers.Tests.Outlines;

namespace Metaheur.Optimizers.Tests;

/// <summary>Small inputs that break other fitting tools.</summary>
public class CurvePitfallTests
{
    [Fact]
    public void Repeated_points_give_a_finite_fit()
    {
        var points = new PointSet(Of(30, Wave).SelectMany(point => Enumerable.Repeat(point, 3)));
        Assert.InRange(CurveFitter.Fit(points, new() { Tolerance = 1e-3 }, Fast).Curve.FarthestOf(points), 0, 1e-3);
    }

    [Fact]
    public void Equal_points_are_refused() =>
        Expect.Refusal(() => CurveFitter.Fit(Of(10, _ => new Point(1, 2))), "all the points are the same");

    [Fact]
    public void Collinear_points_give_a_line()
    {
        NurbsCurve curve = CurveFitter
            .Fit(Of(30, t => new Point(t * t, 2 * t * t)), new() { Tolerance = 1e-6 }, Fast)
            .Curve;
        Assert.Equal(4, curve.ControlPoints.Count);
        Assert.All(curve.Samples(), sample => Assert.Equal(2 * Math.Clamp(sample.X, 0, 1), sample.Y, 1e-9));
    }

    [Theory]
    [InlineData("auto effort=fast", false)]
    [InlineData("auto effort=fast", true)]
    [InlineData("least-squares", false)]
    [InlineData("lm", true)]
    [InlineData("linear-weights", false)]
    public void Spans_without_data_stay_near_it(string method, bool yOfX)
    {
        var points = new PointSet(Of(200, Wave).Where(point => point.X is <= 0.2 or >= 0.8));
        var options = new CurveOptions
        {
            ControlPoints = 16,
            YOfX = yOfX,
            Knots = KnotRule.Uniform,
        };
        CurveFit fit = CurveFitter.Fit(
            points,
            options,
            new() { Method = Registered.Optimizer(method), Evaluations = 2000 }
        );
        Assert.InRange(fit.MaxError, 0, 0.01);
        Assert.All(fit.Curve.Samples(), sample => Assert.InRange(sample.Y, -0.6, 0.6));
    }

    [Fact]
    public void A_function_fits_the_same_in_any_order()
    {
        Point[] sorted = [.. Of(50, Wave)];
        Point[] shuffled = [.. sorted];
        new Rng(1).Shuffle<Point>(shuffled);
        IReadOnlyList<Point> Control(IEnumerable<Point> points) =>
            CurveFitter.Fit(new PointSet(points), new() { YOfX = true, ControlPoints = 8 }, Fast).Curve.ControlPoints;
        Assert.Equal(Control(sorted), Control(shuffled));
        Assert.Equal(Control(sorted), Control(Enumerable.Reverse(sorted)));
    }

    [Theory]
    [InlineData(1e-9, 0)]
    [InlineData(1e9, 0)]
    [InlineData(1, 5e6)]
    public void Scale_and_offset_carry_through(double scale, double offset)
    {
        Point Moved(Point point) => (scale * point) + new Point(offset, offset);
        CurveFit plain = CurveFitter.Fit(Of(60, Wave), new() { ControlPoints = 6 }, Fast);
        CurveFit moved = CurveFitter.Fit(Of(60, t => Moved(Wave(t))), new() { ControlPoints = 6 }, Fast);
        Assert.Equal(plain.RmsError, moved.RmsError / scale, 1e-3 * plain.RmsError);
        Assert.InRange(moved.Curve.FarthestOf(plain.Curve.Samples(50).Select(Moved)) / scale, 0, 1e-5);
    }

    [Fact]
    public void A_closed_circle_is_the_same_with_its_first_point_repeated_and_smooth_across_the_seam()
    {
        var options = new CurveOptions { Closed = true, Tolerance = 1e-3 };
        NurbsCurve repeated = CurveFitter.Fit(Of(13, Circle), options, Fast).Curve;
        NurbsCurve open = CurveFitter.Fit(new PointSet(Of(13, Circle).Take(12)), options, Fast).Curve;
        Assert.Equal(open.ControlPoints, repeated.ControlPoints);
        for (int order = 0; order <= 2; order++)
        {
            Point atStart = open.DerivativeAt(0, order);
            Assert.InRange(atStart.DistanceTo(open.DerivativeAt(1, order)), 0, 1e-9 * atStart.Length);
        }

        Assert.All(open.Samples(), sample => Assert.Equal(1, sample.Length, 0.03));
    }

    [Theory]
    [InlineData(8)]
    [InlineData(13)]
    [InlineData(24)]
    [InlineData(40)]
    public void An_airfoil_does_not_overshoot_between_samples(int size)
    {
        PointSet naca0012 = Of(61, t =>
        {
            double x = 0.5 * (1 + double.CosPi(2 * t));
            double polynomial = x * (0.126 + (x * (0.3516 - (x * (0.2843 - (x * 0.1015))))));
            int side = Math.Sign(0.5 - t);
            return new Point(x, side * 0.6 * ((0.2969 * Math.Sqrt(x)) - polynomial));
        });
        CurveFit fit = CurveFitter.Fit(naca0012, new() { ControlPoints = size }, Fast);
        Assert.Equal(size, fit.Curve.ControlPoints.Count);
        Assert.InRange(fit.Curve.Straying(naca0012), -1, 2 * fit.MaxError);
        Assert.All(fit.Curve.Samples(), sample => Assert.InRange(sample.X, -2e-4 - fit.MaxError, 1 + 1e-6));
    }

    [Fact]
    public void Points_of_a_crossing_curve_stay_in_order_on_their_own_branch()
    {
        PointSet points = CurveShapes.Generate("looping", null);
        CurveFit fit = CurveFitter.Fit(points, new() { Tolerance = 1e-4 }, Fast);
        Assert.Equal(fit.Parameters.Order(), fit.Parameters);
        Assert.InRange(fit.Curve.Straying(points), -1, 2 * fit.MaxError);
    }
}
