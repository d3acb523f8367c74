using System.Text.RegularExpressions;
using static Metaheur.Optimizers.Tests.Outlines;
using static Metaheur.Optimizers.Tests.Traces;

namespace Metaheur.Optimizers.Tests;

/// <summary>What a curve does between its points, on inputs that invite a fault.</summary>
public class SoundCurveTests
{
    /// <summary>In degrees. Well under the half turn of a hook.</summary>
    private const double SpareTurning = 60;

    [Theory]
    [InlineData("cases/faults/naca0012-4dp.csv", null)]
    [InlineData("data/airfoils/selig/fx63137.dat", 1e-4)]
    [InlineData("data/airfoils/selig/clarky.dat", null)]
    public void An_airfoil_has_no_hook_sliver_or_stop(string file, double? tolerance)
    {
        PointSet points = Shared(file);
        CurveFit fit = CurveFitter.Fit(points, new() { Tolerance = tolerance });
        Assert.InRange(Turning(fit.Curve.Trace()), 180, Turning(points) + SpareTurning);

        double[] knots = [.. fit.Curve.Knots.Distinct()];
        Assert.InRange(knots.Zip(knots.Skip(1), (from, to) => to - from).Min(), 1e-5, 1);
        double[] speeds = [.. Enumerable.Range(0, 5001).Select(i => fit.Curve.DerivativeAt(i / 5000.0).Length)];
        Assert.InRange(speeds.Max() / speeds.Min(), 1, 200);
    }

    [Fact]
    public void An_ellipse_is_fair_and_starts_at_its_first_point()
    {
        PointSet points = Shared("cases/faults/ellipse.csv");
        CurveFit fit = CurveFitter.Fit(points, new() { Tolerance = 1e-3, Closed = true });
        Assert.InRange(fit.Curve.PointAt(0).DistanceTo(points[0]), 0, 1e-3);
        Assert.InRange(MostCurvature(fit.Curve.Trace()) / MostCurvature(points), 0.8, 1.5);
    }

    [Fact]
    public void A_closed_curve_with_corners_starts_at_a_first_point_that_is_no_corner()
    {
        Point[] square = [new(0, 0), new(1, 0), new(1, 1), new(0, 1)];
        Point Along(int step) =>
            square[step / 20 % 4] + ((step % 20 / 20.0) * (square[((step / 20) + 1) % 4] - square[step / 20 % 4]));
        var points = new PointSet(Enumerable.Range(7, 80).Select(Along));
        CurveFit fit = CurveFitter.Fit(points, new() { Tolerance = 1e-4, Closed = true }, Fast);
        Assert.InRange(fit.Curve.PointAt(0).DistanceTo(points[0]), 0, 1e-4);
        Assert.InRange(fit.Curve.PointAt(1).DistanceTo(points[0]), 0, 1e-4);
        Assert.InRange(Length(fit.Curve.Trace()), 3.999, 4.001);
    }

    [Fact]
    public void Noisy_right_angles_turn_once_each()
    {
        PointSet points = Shared("cases/faults/noisy-corners.csv");
        CurveFit fit = CurveFitter.Fit(points, new() { Tolerance = 0.1, Closed = true });
        Assert.True(fit.ToleranceMet);
        Assert.InRange(Turning(fit.Curve.Trace()), 5 * 90, (6 * 90) + SpareTurning);
    }

    [Fact]
    public void A_tolerance_deep_inside_the_noise_gives_a_fair_curve_and_a_better_tolerance()
    {
        PointSet points = Shared("cases/faults/dense-noisy.csv");
        CurveFit fit = CurveFitter.Fit(points, new() { Tolerance = 0.1 }, Fast);
        Assert.False(fit.ToleranceMet);
        Assert.InRange(Turns(fit.Curve.Trace()).Max(), 0, 5);

        string suggestion = Regex
            .Match(fit.Shortfall!, @"inside the points' noise.*tolerance of (\S+) would")
            .Groups[1]
            .Value;
        double suitable = double.Parse(suggestion, CultureInfo.InvariantCulture);
        CurveFit second = CurveFitter.Fit(points, new() { Tolerance = suitable }, Fast);
        Assert.True(second.ToleranceMet);
        Assert.InRange(second.ControlPointCount, 4, 20);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_tolerance_that_is_met_inside_the_noise_gets_a_warning(int copies)
    {
        var points = new PointSet(Noisy(Of(100, Wave), 1e-3).SelectMany(point => Enumerable.Repeat(point, copies)));
        CurveFit noisy = CurveFitter.Fit(points, new() { Tolerance = 1e-3 }, Fast);
        Assert.True(noisy.ToleranceMet);
        Assert.Contains(noisy.Warnings, warning => warning.Contains("would suit", StringComparison.Ordinal));
        Assert.Empty(CurveFitter.Fit(Of(100, Wave), new() { Tolerance = 1e-6 }, Fast).Warnings);
    }

    [Fact]
    public void A_track_passes_through_its_stops_once()
    {
        CurveFit fit = CurveFitter.Fit(Shared("cases/faults/gps-stops.csv"), new());
        Assert.InRange(Turns(fit.Curve.Trace()).Max(), 0, 5);
        Assert.Empty(fit.Warnings);
    }

    [Theory]
    [InlineData("slot.csv", false, 1)]
    [InlineData("zigzag.csv", false, 0.1)]
    [InlineData("rectangle.csv", false, 0.1)]
    [InlineData("slot.csv", true, 0.01)]
    [InlineData("zigzag.csv", true, 0.01)]
    [InlineData("rectangle.csv", true, 0.01)]
    public void Straight_sides_stay_straight_and_the_fit_says_how_straight(string file, bool polyline, double mostBow)
    {
        PointSet points = Shared($"cases/faults/{file}");
        bool closed = file == "slot.csv";
        var options = new CurveOptions
        {
            Tolerance = 0.01,
            Closed = closed,
            Polyline = polyline,
        };
        CurveFit fit = CurveFitter.Fit(points, options, Fast);
        Point[] polygon = closed ? [.. points, points[0]] : [.. points];
        double bow = FarthestFrom(polygon, fit.Curve.Trace());
        Assert.True(fit.ToleranceMet);
        Assert.InRange(bow, 0, mostBow);
        Assert.InRange(fit.Deviation, (0.99 * bow) - 1e-9, bow + 0.01);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_bracket_of_corners_long_sides_and_fillets_keeps_its_shape(bool closed)
    {
        static IEnumerable<Point> Fillet(Point centre, double radius, double from, double sense) =>
            Of(7, t => centre + (radius * Circle(from + (sense * t / 4))));
        Point[] outline =
        [
            new(0, 0),
            .. Fillet(new(80, 3), 3, from: 0.75, sense: 1),
            new(83, 10),
            .. Fillet(new(12, 14), 4, from: 0.75, sense: -1),
            new(8, 60),
            new(0, 60),
        ];
        CurveFit fit = CurveFitter.Fit(new PointSet(outline), new() { Tolerance = 0.01, Closed = closed }, Fast);
        Assert.True(fit.ToleranceMet);
        Assert.Empty(fit.Warnings);
        Assert.InRange(FarthestFrom([.. outline, outline[0]], fit.Curve.Trace()), 0, 1);
    }

    [Fact]
    public void A_polyline_at_a_tiny_tolerance_is_its_own_polygon()
    {
        PointSet points = Shared("cases/faults/slot.csv");
        CurveFit fit = CurveFitter.Fit(points, new() { Tolerance = 1e-9, Polyline = true }, Fast);
        Assert.InRange(FarthestFrom(points, fit.Curve.Trace()), 0, 1e-9);
        Assert.InRange(fit.ControlPointCount, points.Count, 4 * points.Count);
    }

    [Fact]
    public void A_wide_swing_between_few_points_is_pointed_out()
    {
        CurveFit fit = CurveFitter.Fit(Of(6, Circle), new() { Tolerance = 1e-3, Closed = true }, Fast);
        Assert.Contains("polyline", Assert.Single(fit.Warnings));
    }

    [Fact]
    public void Another_method_keeps_its_wild_curve_and_warns_of_it()
    {
        PointSet points = Shared("cases/faults/zigzag.csv");
        var settings = new FitSettings { Method = Optimizer.FromName("least-squares") };
        CurveFit wild = CurveFitter.Fit(points, new() { ControlPoints = points.Count }, settings);
        Assert.InRange(wild.MaxError, 0, 1e-6);
        Assert.InRange(wild.Deviation, 2, double.MaxValue);
        Assert.NotEmpty(wild.Warnings);
        Assert.Empty(CurveFitter.Fit(Of(100, Wave), new() { ControlPoints = 12 }, settings).Warnings);
    }

    [Fact]
    public void Conversion_keeps_a_shallow_corner_and_holds_both_ways()
    {
        // Two conic arcs that meet at 11°, which is less than points alone would show to be a corner.
        Point[] control = [new(0, 0), new(1, 1), new(2, 1), new(3, 1.2), new(4, 0)];
        var source = new NurbsCurve(2, [0, 0, 0, 0.5, 0.5, 1, 1, 1], control, [1, 0.7, 1, 2, 1]);
        CurveFit fit = CurveFitter.Convert(source, new() { Tolerance = 1e-4 }, settings: Fast);
        Assert.InRange(fit.Curve.FarthestOf(source.Samples()), 0, 1e-4);
        Assert.InRange(source.FarthestOf(fit.Curve.Samples()), 0, 1e-4);
        Assert.InRange(Turns(fit.Curve.Trace()).Max(), 10, 13);
    }

    [Fact]
    public void The_laps_of_a_spiral_stay_apart_though_they_are_nearer_than_the_tolerance()
    {
        PointSet points = Of(400, t => (1 + (0.024 * t)) * Circle(4 * t));
        CurveFit fit = CurveFitter.Fit(points, new() { Tolerance = 0.01 }, Fast);
        Assert.True(fit.ToleranceMet);
        Assert.Empty(fit.Warnings);

        // Each ray from the centre meets the laps in their order.
        Point[] trace = fit.Curve.Trace();
        foreach (Point ray in Of(50, t => Circle(0.01 + (0.98 * t))))
        {
            bool Meets(int i) => ray.Cross(trace[i - 1]).Z < 0 && ray.Cross(trace[i]).Z >= 0;
            double[] radii = [.. Enumerable.Range(1, trace.Length - 1).Where(Meets).Select(i => trace[i].Length)];
            Assert.Equal(4, radii.Length);
            Assert.Equal(radii.Order(), radii);
        }

        CurveFit tooSmall = CurveFitter.Fit(points, new() { ControlPoints = 14 }, Fast);
        Assert.Contains(tooSmall.Warnings, warning => warning.Contains("crosses itself"));
    }

    [Fact]
    public void A_tangent_against_the_order_of_the_points_gets_a_warning()
    {
        CurveFit FitWith(Point tangent) =>
            CurveFitter.Fit(Of(40, Wave), new() { ControlPoints = 9, EndTangent = tangent }, Fast);
        Assert.Contains(FitWith(new(-1, -1)).Warnings, warning => warning.Contains("against the order"));
        Assert.Empty(FitWith(new(1, 1.5)).Warnings);
    }

    [Fact]
    public void A_slotted_block_of_bare_corners_keeps_them_all()
    {
        Point[] corners =
        [
            new(0, 0),
            new(40, 0),
            new(40, 20),
            new(20.1, 20),
            new(20.1, 3),
            new(20, 3),
            new(20, 20),
            new(0, 20),
        ];
        CurveFit fit = CurveFitter.Fit(new PointSet(corners), new() { Closed = true }, Fast);
        Assert.InRange(FarthestFrom([.. corners, corners[0]], fit.Curve.Trace()), 0, 1e-6);
    }

    [Theory]
    [InlineData(0.03)]
    [InlineData(0.05)]
    public void One_hidden_bend_does_not_cost_a_coast_its_smooth_curve(double tolerance)
    {
        CurveFit fit = CurveFitter.Fit(
            Shared("data/curves/iceland_coast.csv"),
            new() { Tolerance = tolerance, Closed = true },
            Fast
        );
        Assert.True(fit.ToleranceMet);
        Assert.Empty(fit.Warnings);

        // The polygon takes over 350.
        Assert.InRange(fit.ControlPointCount, 60, 200);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_fair_linear_fit_of_many_points_gets_no_warning(bool closed)
    {
        var settings = new FitSettings { Method = Optimizer.FromName("least-squares") };
        PointSet points = Of(50_001, t => closed ? Circle(t) : Wave(t));
        Assert.Empty(CurveFitter.Fit(points, new() { ControlPoints = 20, Closed = closed }, settings).Warnings);
    }
}
