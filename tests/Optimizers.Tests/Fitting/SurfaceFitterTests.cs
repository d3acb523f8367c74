using static Metaheur.Optimizers.Tests.Outlines;

namespace Metaheur.Optimizers.Tests;

public class SurfaceFitterTests
{
    private static readonly SurfaceOptions Six = new() { ControlPoints = new GridSize(6, 6) };
    private static readonly PointSet Cloud = SurfaceShapes.Generate("waves", 1200),
        Sinc = SurfaceShapes.Generate("sinc", 31 * 31);

    [Theory]
    [InlineData(1e-9, 0)]
    [InlineData(1e9, 0)]
    [InlineData(1, 5e6)]
    public void Scale_and_offset_carry_through(double scale, double offset)
    {
        double plain = SurfaceFitter.Fit(Cloud, Six, Fast).RmsError;
        Assert.Equal(
            plain,
            SurfaceFitter
                .Fit(
                    new PointSet(Cloud.Select(point => (scale * point) + new Point(offset, offset, offset))),
                    Six,
                    Fast
                )
                .RmsError / scale,
            0.01 * plain
        );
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
        Assert.InRange(
            SurfaceFitter
                .Fit(new PointSet(Cloud.Select(Turned)), new() { ControlPoints = new GridSize(8, 8) }, Fast)
                .RmsError,
            0.03,
            0.046
        );
    }

    [Fact]
    public void Holes_and_ragged_borders_are_crossed_without_folds_or_overreach()
    {
        var ring = new PointSet(
            SurfaceShapes.Generate("waves", 3000).Where(point => double.Hypot(point.X, point.Y) is > 1.5 and < 5)
        );
        SurfaceFit fit = SurfaceFitter.Fit(ring, new() { ControlPoints = new GridSize(12, 12) });
        Assert.InRange(fit.RmsError, 0, 0.045);
        Assert.All(Enumerable.Range(0, 41 * 41).Select(k => (U: k / 41 / 40.0, V: k % 41 / 40.0)), at =>
        {
            Point sample = fit.Surface.PointAt(at.U, at.V);
            Assert.InRange(
                Math.Max(Math.Max(Math.Abs(sample.X), Math.Abs(sample.Y)) / 7.5, Math.Abs(sample.Z) / 3.2),
                0,
                1
            );
            Assert.InRange(fit.Surface.NormalAt(at.U, at.V).Z, 0, 1);
        });
    }

    [Fact]
    public void A_coarse_net_does_not_curl_round_to_reach_a_bump()
    {
        static Point Bump(double x, double y) =>
            new(3 * x, y, 0.2 * Math.Exp(-40 * (Math.Pow(x - 0.2, 2) + Math.Pow(y - 0.3, 2))));
        var cloud = new PointSet(Enumerable.Range(0, 400).Select(k => Bump(k / 20 / 19.0, k % 20 / 19.0)));
        NurbsSurface surface = SurfaceFitter.Fit(cloud, new() { ControlPoints = new GridSize(4, 5) }).Surface;
        Point At(int i, int j) => surface.PointAt(i / 20.0, j / 20.0);
        Point alongU = At(20, 0) + At(20, 20) - At(0, 0) - At(0, 20),
            alongV = At(0, 20) + At(20, 20) - At(0, 0) - At(20, 0);
        Assert.All(Enumerable.Range(0, 20 * 21).Select(k => int.DivRem(k, 21)), at =>
        {
            var (step, line) = at;
            Assert.InRange((At(step + 1, line).X - At(step, line).X) / alongU.X, 0, 1);
            Assert.InRange((At(line, step + 1).Y - At(line, step).Y) / alongV.Y, 0, 1);
        });
    }

    [Fact]
    public void A_few_scan_lines_are_joined_without_swinging_between_them()
    {
        var lines = new PointSet(
            Enumerable
                .Range(0, 300)
                .Select(k => (X: k % 100 / 99.0, Y: k / 100 / 2.0))
                .Select(at => new Point(at.X, at.Y, (0.1 * Math.Sin(20 * at.X)) + (0.2 * at.Y * at.Y)))
        );
        NurbsSurface surface = SurfaceFitter.Fit(lines, null, Fast).Surface;
        Assert.All(Enumerable.Range(0, 41 * 41), k =>
            Assert.InRange(surface.PointAt(k / 41 / 40.0, k % 41 / 40.0).Z, -0.15, 0.35)
        );
    }

    [Fact]
    public void Repeated_and_coplanar_points_give_a_plane()
    {
        SurfaceFit fit = SurfaceFitter.Fit(
            new PointSet(Cloud.Take(100).SelectMany(point => Enumerable.Repeat(point with { Z = 0.3 * point.X }, 3))),
            null,
            Fast
        );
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
        Assert.All(Cloud.Index(), item =>
            Assert.InRange(
                (
                    fit.Surface.PointAt(fit.Parameters[item.Index].U, fit.Parameters[item.Index].V)
                    + new Point(0, 0, fit.Residuals[item.Index])
                ).DistanceTo(item.Item),
                0,
                1e-9
            )
        );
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
    [InlineData("linear-weights", 1)]
    [InlineData("free-knots iterations=5", 0.9)]
    [InlineData("cmaes", 0.9)]
    [InlineData("lm", 0.9)]
    [InlineData("auto effort=fast", 0.3)]
    public void Each_method_improves_on_plain_least_squares(string method, double share)
    {
        var options = new SurfaceOptions { Grid = new GridSize(31, 31), ControlPoints = new GridSize(8, 8) };
        double Rms(string recipe) =>
            SurfaceFitter
                .Fit(
                    Sinc,
                    options,
                    new() { Method = Registered.Optimizer(recipe), Evaluations = recipe == "cmaes" ? 300 : null }
                )
                .RmsError;
        Assert.InRange(Rms(method), 0, share * Rms("skinning rounds=0"));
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
    public void A_polynomial_is_reproduced_exactly() =>
        Assert.InRange(
            SurfaceFitter
                .Fit(
                    new PointSet(Cloud.Select(p => p with { Z = (p.X * p.X * p.Y * p.Y * p.Y) - p.X })),
                    new() { ZOfXy = true },
                    new() { Method = new TotalDegreePolynomial { Degree = 5 } }
                )
                .MaxError,
            0,
            1e-6
        );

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
