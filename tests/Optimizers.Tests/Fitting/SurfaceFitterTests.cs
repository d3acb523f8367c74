using static Metaheur.Optimizers.Tests.Outlines;
using static Metaheur.Optimizers.Tests.Sheets;

namespace Metaheur.Optimizers.Tests;

public class SurfaceFitterTests
{
    private static readonly SurfaceOptions Six = new() { ControlPoints = new GridSize(6, 6) };
    private static readonly PointSet Cloud = SurfaceShapes.Generate("waves", 1200);
    private static readonly PointSet Sinc = SurfaceShapes.Generate("sinc", 31 * 31);

    [Theory]
    [InlineData(1e-9, 0)]
    [InlineData(1e9, 0)]
    [InlineData(1, 5e6)]
    public void Scale_and_offset_carry_through(double scale, double offset)
    {
        double plain = SurfaceFitter.Fit(Cloud, Six, Fast).RmsError;
        var moved = new PointSet(Cloud.Select(point => (scale * point) + new Point(offset, offset, offset)));
        Assert.Equal(plain, SurfaceFitter.Fit(moved, Six, Fast).RmsError / scale, 0.01 * plain);
    }

    [Fact]
    public void A_cloud_fits_as_well_in_any_orientation()
    {
        static Point Turned(Point p) =>
            new(
                (0.36 * p.X) + (0.48 * p.Y) - (0.8 * p.Z),
                (-0.8 * p.X) + (0.6 * p.Y),
                (0.48 * p.X) + (0.64 * p.Y) + (0.6 * p.Z)
            );
        var turned = new PointSet(Cloud.Select(Turned));
        SurfaceFit fit = SurfaceFitter.Fit(turned, new() { ControlPoints = new GridSize(8, 8) }, Fast);
        Assert.InRange(fit.RmsError, 0.03, 0.046);
    }

    [Fact]
    public void Holes_and_ragged_borders_are_crossed_without_folds_or_overreach()
    {
        var ring = new PointSet(
            SurfaceShapes.Generate("waves", 3000).Where(point => double.Hypot(point.X, point.Y) is > 1.5 and < 5)
        );
        SurfaceFit fit = SurfaceFitter.Fit(ring, new() { ControlPoints = new GridSize(12, 12) });
        Assert.InRange(fit.RmsError, 0, 0.045);
        Assert.All(UnitGrid(41, 41), at =>
        {
            Point sample = fit.Surface.PointAt(at.U, at.V);
            Assert.InRange(sample.X, -7.5, 7.5);
            Assert.InRange(sample.Y, -7.5, 7.5);
            Assert.InRange(sample.Z, -3.2, 3.2);
            Assert.InRange(fit.Surface.NormalAt(at.U, at.V).Z, 0, 1);
        });
    }

    [Fact]
    public void A_coarse_net_does_not_curl_round_to_reach_a_bump()
    {
        static Point Bump(double x, double y) =>
            new(3 * x, y, 0.2 * Math.Exp(-40 * (Math.Pow(x - 0.2, 2) + Math.Pow(y - 0.3, 2))));
        var cloud = new PointSet(UnitGrid(20, 20).Select(at => Bump(at.U, at.V)));
        NurbsSurface surface = SurfaceFitter.Fit(cloud, new() { ControlPoints = new GridSize(4, 5) }).Surface;
        Point At(int i, int j) => surface.PointAt(i / 20.0, j / 20.0);
        Point alongU = At(20, 0) + At(20, 20) - At(0, 0) - At(0, 20);
        Point alongV = At(0, 20) + At(20, 20) - At(0, 0) - At(20, 0);
        for (int line = 0; line <= 20; line++)
        {
            for (int step = 0; step < 20; step++)
            {
                Assert.InRange((At(step + 1, line).X - At(step, line).X) / alongU.X, 0, 1);
                Assert.InRange((At(line, step + 1).Y - At(line, step).Y) / alongV.Y, 0, 1);
            }
        }
    }

    [Fact]
    public void A_few_scan_lines_are_joined_without_swinging_between_them()
    {
        static Point Scanned(double x, double y) => new(x, y, (0.1 * Math.Sin(20 * x)) + (0.2 * y * y));
        var lines = new PointSet(UnitGrid(3, 100).Select(at => Scanned(x: at.V, y: at.U)));
        NurbsSurface surface = SurfaceFitter.Fit(lines, null, Fast).Surface;
        Assert.All(UnitGrid(41, 41), at => Assert.InRange(surface.PointAt(at.U, at.V).Z, -0.15, 0.35));
    }

    [Fact]
    public void Repeated_and_coplanar_points_give_a_plane()
    {
        IEnumerable<Point> coplanar = Cloud.Take(100).Select(point => point with { Z = 0.3 * point.X });
        var thrice = new PointSet(coplanar.SelectMany(point => Enumerable.Repeat(point, 3)));
        SurfaceFit fit = SurfaceFitter.Fit(thrice, null, Fast);
        Assert.Equal(16, fit.ControlPointCount);
        Assert.InRange(fit.MaxError, 0, 1e-9);
    }

    [Fact]
    public void Points_that_make_no_sheet_are_refused()
    {
        var random = new Rng(1);
        var sphere = new PointSet(
            Enumerable
                .Range(0, 2000)
                .Select(_ => new Point(random.Normal(), random.Normal(), random.Normal()))
                .Select(point => 1 / point.Length * point)
        );
        Expect.Refusal(() => SurfaceFitter.Fit(sphere), "not one open sheet");
        Expect.Refusal(() => SurfaceFitter.Fit(Of(50, t => new Point(t, 2 * t, -t))), "on one line");
        Expect.Refusal(() => SurfaceFitter.Fit(Of(50, _ => new Point(1, 2, 3))), "all the points are the same");
        Expect.Refusal(() => SurfaceFitter.Fit(new PointSet(Cloud.Take(30)), Six), "6x6", "30 points");
        Expect.Refusal(() => SurfaceFitter.Fit(Sinc, new() { Grid = new GridSize(30, 31) }), "30x31", "961");
        Expect.Refusal(
            () => SurfaceFitter.Fit(new PointSet(Sinc.Take(12 * 31)), new() { Grid = new GridSize(31, 12) }),
            "zigzag",
            "12x31"
        );
        Expect.Refusal(
            () => SurfaceFitter.Fit(new PointSet(Cloud.Select(point => point with { Z = 500 * point.Z }))),
            "other units",
            "z-of-xy"
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_function_has_vertical_errors_in_any_order(bool rational)
    {
        SurfaceOptions options = Six with { ZOfXy = true, Rational = rational };
        SurfaceFit fit = SurfaceFitter.Fit(Cloud, options, Fast);
        Assert.Equal(rational ? 4 : 3, fit.Surface.DegreeU);
        foreach ((int i, Point point) in Cloud.Index())
        {
            Point onSurface = fit.Surface.PointAt(fit.Parameters[i].U, fit.Parameters[i].V);
            Point raised = onSurface + new Point(0, 0, fit.Residuals[i]);
            Assert.InRange(raised.DistanceTo(point), 0, 1e-9);
        }
        Assert.Equal(fit.RmsError, SurfaceFitter.Fit(new PointSet(Cloud.Reverse()), options, Fast).RmsError, 1e-6);
    }

    [Fact]
    public void A_tolerance_is_met_with_knots_only_where_they_are_needed()
    {
        var cylinder = new PointSet(
            Enumerable.Range(0, 40 * 12).Select(k => Circle(k / 12 / 50.0) with { Z = k % 12 / 6.0 })
        );
        SurfaceFit fit = SurfaceFitter.Fit(cylinder, new() { Grid = new GridSize(40, 12), Tolerance = 1e-3 }, Fast);
        Assert.Equal((true, 4), (fit.ToleranceMet, fit.Surface.CountV));
        Assert.InRange(
            cylinder.Where((_, k) => k % 7 == 0).Max(point => fit.Surface.ClosestTo(point).Distance),
            0,
            1e-3
        );
    }

    [Fact]
    public void The_noise_is_left_as_texture_on_any_number_of_threads()
    {
        SurfaceFit fit = SurfaceFitter.Fit(Cloud, new() { ZOfXy = true }, Fast with { Threads = 1 });
        Assert.Equal(0.05, fit.Sa, 0.005);
        Assert.Equal(0.1 / Math.Sqrt(3), fit.Sq, 0.004);
        Assert.InRange(fit.Sz, 0.19, 0.3);
        Assert.Equal(
            fit.Surface.ControlPoints,
            SurfaceFitter.Fit(Cloud, new() { ZOfXy = true }, Fast with { Threads = 3 }).Surface.ControlPoints
        );
    }

    [Theory]
    [InlineData("skinning", 0.98)]
    [InlineData("free-knots iterations=5", 0.9)]
    [InlineData("cmaes", 0.9)]
    [InlineData("lm", 0.9)]
    [InlineData("auto effort=fast", 0.3)]
    public void Each_method_improves_on_plain_least_squares(string method, double share)
    {
        var options = new SurfaceOptions { Grid = new GridSize(31, 31), ControlPoints = new GridSize(8, 8) };
        double Rms(string recipe)
        {
            var settings = new FitSettings
            {
                Method = Registered.Optimizer(recipe),
                Evaluations = recipe == "cmaes" ? 300 : null,
            };
            return SurfaceFitter.Fit(Sinc, options, settings).RmsError;
        }

        Assert.InRange(Rms(method), 0, share * Rms("skinning rounds=0"));
    }

    [Fact]
    public void Linear_weights_recover_a_rational_surface_that_plain_least_squares_misses()
    {
        // Even knots and uniform parameters, as the method assumes. The net and its weights have no symmetry.
        (double U, double V)[] net = [.. UnitGrid(5, 6)];
        double[] weights = [.. net.Select(at => 1 + (0.6 * Math.Sin((5 * at.U) + (8 * at.V))))];
        Point[] control = [.. net.Select(at => new Point(at.U, 2 * at.V, Math.Cos(7 * at.U) * Math.Sin(9 * at.V)))];
        double[] knotsU = [0, 0, 0, 0, 0.5, 1, 1, 1, 1];
        double[] knotsV = [0, 0, 0, 0, 1 / 3.0, 2 / 3.0, 1, 1, 1, 1];
        var truth = new NurbsSurface(3, 3, knotsU, knotsV, control, weights);
        var points = new PointSet(UnitGrid(21, 25).Select(at => truth.PointAt(at.U, at.V)));
        var options = new SurfaceOptions
        {
            Grid = new GridSize(21, 25),
            ControlPoints = new GridSize(5, 6),
            Parameters = Parameterization.Uniform,
            Error = ErrorKind.Parametric,
        };
        SurfaceFit Fit(string recipe) =>
            SurfaceFitter.Fit(points, options, new() { Method = Registered.Optimizer(recipe) });

        double plain = Fit("skinning rounds=0").RmsError;
        Assert.InRange(plain, 1e-3, 1);
        Assert.InRange(Fit("linear-weights").RmsError, 0, 0.9 * plain);

        // Hardly drawn towards 1, the weights are the true ones but for a common factor.
        SurfaceFit free = Fit("linear-weights lambda=1e-9");
        Assert.InRange(free.RmsError, 0, 1e-3 * plain);
        double factor = weights[0] / free.Surface.Weights[0];
        for (int k = 0; k < weights.Length; k++)
            Assert.Equal(weights[k], factor * free.Surface.Weights[k], 1e-3);
    }

    [Fact]
    public void A_bezier_patch_beats_the_polynomial_of_its_degree_and_a_study_finds_the_noise()
    {
        SurfaceFit Fit(SinglePatch method) => SurfaceFitter.Fit(Cloud, null, new() { Method = method });
        Assert.InRange(
            Fit(new BezierNlls { Degree = 4 }).RmsError,
            0.08,
            0.6 * Fit(new TotalDegreePolynomial { Degree = 4 }).RmsError
        );
        Assert.InRange(Fit(new BezierNlls()).RmsError, 0.035, 0.05);
        Expect.Refusal(
            () => SurfaceFitter.Fit(Cloud, Six, new() { Method = new BezierNlls() }),
            "one patch",
            "4 control points"
        );
    }

    [Fact]
    public void A_polynomial_is_reproduced_exactly()
    {
        var quintic = new PointSet(Cloud.Select(p => p with { Z = (p.X * p.X * p.Y * p.Y * p.Y) - p.X }));
        var settings = new FitSettings { Method = new TotalDegreePolynomial { Degree = 5 } };
        Assert.InRange(SurfaceFitter.Fit(quintic, new() { ZOfXy = true }, settings).MaxError, 0, 1e-6);
    }

    [Theory]
    [InlineData(Sampling.Auto)]
    [InlineData(Sampling.Equidistant)]
    [InlineData(Sampling.Adaptive)]
    [InlineData(Sampling.Chordal)]
    public void A_nurbs_becomes_a_polynomial_within_the_tolerance(Sampling sampling)
    {
        double w = Math.Sqrt(0.5);
        var quarter = new NurbsSurface(
            2,
            1,
            [0, 0, 0, 1, 1, 1],
            [0, 0, 1, 1],
            [new(1, 0), new(1, 0, 2), new(1, 1), new(1, 1, 2), new(0, 1), new(0, 1, 2)],
            [1, 1, w, w, 1, 1]
        );
        SurfaceFit fit = SurfaceFitter.Convert(quarter, new() { Tolerance = 1e-5 }, sampling, Fast);
        Assert.Equal((true, false), (fit.ToleranceMet, fit.Surface.IsRational));
        Assert.InRange(
            Enumerable.Range(0, 38).Max(k => fit.Surface.ClosestTo(quarter.PointAt(k / 37.0, 0.3)).Distance),
            1e-9,
            1e-5
        );
    }
}
