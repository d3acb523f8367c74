using static Metaheur.Optimizers.Tests.Outlines;

namespace Metaheur.Optimizers.Tests;

public class CurveAutoTests
{
    [Fact]
    public void It_needs_under_half_the_control_points_of_knot_insertion()
    {
        PointSet points = CurveShapes.Generate("looping", null);
        var options = new CurveOptions { Tolerance = 1e-4 };
        CurveFit fit = CurveFitter.Fit(points, options),
            inserted = CurveFitter.Fit(points, options, new() { Method = new IterativeKnotInsertion() });
        Assert.InRange(fit.ControlPointCount, 4, inserted.ControlPointCount / 2);
        Assert.InRange(fit.Curve.FarthestOf(points), 0, fit.MaxError + 1e-12);
        Assert.InRange(fit.MaxError, 0, 1e-4);
    }

    [Fact]
    public void A_loop_counts_as_unsound_only_if_the_data_does_not_hold_it()
    {
        var curl = new Spline(
            3,
            [0, 0, 0, 0, 1, 1, 1, 1],
            [
                .. new Point[] { new(0, 0), new(1.2, 1), new(-0.2, 1), new(1, 0) }.Select(point =>
                    point.Lanes.Homogeneous()
                ),
            ]
        );
        int Loops(double level, params double[] sites) =>
            new LoopFinder().Find(PiecewiseCurve.Of(curl), new Patch(curl, [], sites), level).Count;
        Assert.Equal([1, 1, 0], [Loops(1e-4, 0, 1), Loops(0.1, 0, 0.45, 0.55, 1), Loops(1e-4, 0, 0.45, 0.55, 1)]);
    }

    [Fact]
    public void Weights_hold_a_conic_exactly()
    {
        PointSet arc = Of(50, t => new Point(Math.Cos(2.4 * t), 0.5 * Math.Sin(2.4 * t)));
        Assert.InRange(
            CurveFitter
                .Fit(
                    arc,
                    new()
                    {
                        Degree = 2,
                        ControlPoints = 3,
                        Rational = true,
                    },
                    Fast
                )
                .MaxError,
            0,
            1e-8
        );
        Assert.Equal(
            3,
            CurveFitter
                .Fit(
                    arc,
                    new()
                    {
                        Degree = 2,
                        Tolerance = 1e-8,
                        Rational = true,
                    }
                )
                .ControlPointCount
        );
    }

    [Fact]
    public void Abscissas_too_near_for_knots_are_named_as_the_cause() =>
        Assert.Contains(
            "logarithm",
            CurveFitter
                .Fit(Of(60, t => new Point(Math.Exp(20 * t), t)), new() { YOfX = true, Tolerance = 1e-3 }, Fast)
                .Shortfall
        );

    [Fact]
    public void Conversion_samples_even_the_narrowest_span()
    {
        var spike = new NurbsCurve(
            1,
            [0, 0, 0.5, 0.50000001, 0.50000002, 1, 1],
            [new(0, 0), new(1, 0), new(1.01, 1), new(1.02, 0), new(2, 0)]
        );
        CurveFit fit = CurveFitter.Convert(spike, new() { Tolerance = 1e-3 }, settings: Fast);
        Assert.InRange(fit.Curve.FarthestOf(Of(30, t => spike.PointAt(0.5 + (2e-8 * t)))), 0, 1e-3);
    }

    [Fact]
    public void Pinned_ends_are_the_given_points_to_the_last_bit()
    {
        PointSet wave = Of(30, t => new Point(0.1 + (2.9 * t), 0.7 * Math.Cos(5 * t)));
        IReadOnlyList<Point> control = CurveFitter
            .Fit(wave, new() { ControlPoints = 6, Rational = true }, Fast)
            .Curve.ControlPoints;
        Assert.Equal((wave[0], wave[^1]), (control[0], control[^1]));
    }

    [Fact]
    public void The_thread_count_changes_nothing()
    {
        CurveFit On(int threads) =>
            CurveFitter.Fit(
                CurveShapes.Generate("letter", 600),
                new() { Tolerance = 1e-4, Closed = true },
                new() { Threads = threads, Evaluations = 8000 }
            );
        Assert.Equal(On(1).Curve.ControlPoints, On(3).Curve.ControlPoints);
    }

    [Fact]
    public void Patches_are_not_always_cut_where_a_run_of_corners_ends()
    {
        double[] knots = KnotVector.Around(
            [.. Enumerable.Range(0, 45).Select(k => (1 + (k / 3)) / 20.0), 0.8, 0.85, 0.9, 0.95],
            3
        );
        var curve = new Patch(
            new Spline(3, knots, [.. Enumerable.Repeat(Double4.One, knots.Length - 4)]),
            new Site[2],
            [0, 1]
        );
        var random = new Rng(1);
        Assert.InRange(
            Enumerable
                .Range(0, 20)
                .Count(_ => new Quilt(curve, 18, false, random).Patches.Any(patch => patch.Spline.Start == 0.8)),
            0,
            10
        );
    }

    [Fact]
    public void Corners_stay_sharp_unless_declined()
    {
        PointSet bend = Of(81, t => new Point(t, Math.Abs(t - 0.5) + (t * t)));
        int MostRepeats(Corners corners) =>
            CurveFitter
                .Fit(bend, new() { Tolerance = 1e-3, Corners = corners }, Fast)
                .Curve.Knots.Where(knot => knot is > 0 and < 1)
                .CountBy(knot => knot)
                .Max(pair => pair.Value);
        Assert.Equal(
            [3, 3, 1, 1],
            [
                MostRepeats(Corners.Auto),
                MostRepeats(Corners.SharperThan(30)),
                MostRepeats(Corners.SharperThan(120)),
                MostRepeats(Corners.None),
            ]
        );
        Expect.Refusal(
            () =>
                CurveFitter.Fit(
                    bend,
                    new() { Corners = Corners.SharperThan(30) },
                    new() { Method = new FeatureKnots() }
                ),
            "feature-knots+auto"
        );
    }

    [Fact]
    public void Ends_are_pinned_unless_freed_and_follow_their_tangents()
    {
        PointSet points = Noisy(Of(100, Wave), 0.002);
        var options = new CurveOptions
        {
            ControlPoints = 8,
            StartTangent = new Point(1, 2),
            EndTangent = new Point(1, 1),
        };
        NurbsCurve pinned = CurveFitter.Fit(points, options, Fast).Curve,
            free = CurveFitter.Fit(points, options with { FreeEnds = true }, Fast).Curve;
        Assert.InRange(pinned.PointAt(0).DistanceTo(points[0]) + pinned.PointAt(1).DistanceTo(points[^1]), 0, 1e-12);
        Assert.InRange(free.PointAt(0).DistanceTo(points[0]), 1e-6, 0.02);
        Assert.All([pinned, free], curve =>
            Assert.Equal(
                [Math.Atan(2), Math.Atan(1)],
                [Angle(curve.DerivativeAt(0)), Angle(curve.DerivativeAt(1))],
                (a, b) => Math.Abs(a - b) < 1e-9
            )
        );

        static double Angle(Point direction) => Math.Atan2(direction.Y, direction.X);
    }

    [Fact]
    public void A_heavy_point_draws_the_curve()
    {
        PointSet points = Noisy(Of(100, Wave), 0.002),
            weighted = new(points, weights: points.Select((_, i) => i == 40 ? 1e4 : 1));
        double Miss(PointSet given) => CurveFitter.Fit(given, new() { ControlPoints = 7 }, Fast).Distances[40];
        Assert.InRange(Miss(weighted), 0, 0.05 * Miss(points));
    }

    [Theory]
    [InlineData(500, 2e-3)]
    [InlineData(50_000, 2e-3)]
    public void A_size_from_the_noise_finds_the_shape_beneath_it(int count, double noise)
    {
        CurveFit fit = CurveFitter.Fit(Noisy(Of(count, Wave), noise), new() { FreeEnds = true });
        Assert.InRange(fit.ControlPointCount, 5, 25);
        Assert.Equal(noise, fit.RmsError, 0.1 * noise);
        Assert.InRange(Of(100, Wave).Average(truth => fit.Curve.ClosestTo(truth).Distance), 0, noise / 4);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_robust_loss_sets_outliers_aside(bool yOfX)
    {
        var points = new PointSet(
            Noisy(Of(300, Wave), 5e-4)
                .Select((point, i) => i % 29 == 7 ? point + new Point(0, i % 2 == 0 ? 0.2 : -0.1) : point)
        );
        CurveFit fit = CurveFitter.Fit(
            points,
            new()
            {
                ControlPoints = 10,
                Robust = true,
                YOfX = yOfX,
            },
            Fast
        );
        Assert.Equal(Enumerable.Range(0, 300).Where(i => i % 29 == 7), fit.Outliers);
        Assert.InRange(fit.Curve.FarthestOf(Of(100, Wave)), 0, 2e-3);
        Assert.All(fit.Outliers, i => Assert.InRange(fit.Distances[i], 0.03, 0.21));
    }

    [Fact]
    public void A_tolerance_on_the_rms_is_met() =>
        Assert.InRange(
            CurveFitter
                .Fit(Noisy(Of(300, Wave), 1e-3), new() { Tolerance = 1.2e-3, Measure = ErrorMeasure.Rms }, Fast)
                .RmsError,
            8e-4,
            1.2e-3
        );

    [Fact]
    public void An_impossible_tolerance_gives_the_best_fit_and_the_reason()
    {
        CurveFit fit = CurveFitter.Fit(
            new PointSet([.. Of(20, Wave), new Point(1, 0.3)]),
            new() { YOfX = true, Tolerance = 1e-3 },
            Fast
        );
        Assert.False(fit.ToleranceMet);
        Assert.Contains("same x", fit.Shortfall);
        Assert.Equal((0.3 - Wave(1).Y) / 2, fit.MaxError, 0.003);
    }

    [Fact]
    public void Cancelling_returns_the_best_curve_so_far()
    {
        using var stop = new CancellationTokenSource();
        var settings = new FitSettings
        {
            Method = new Auto { Effort = Effort.Best },
            Progress = new CancelWhenMet(stop),
        };
        PointSet points = CurveShapes.Generate("face", null);
        CurveFit fit = CurveFitter.Fit(points, new() { Tolerance = 1e-4 }, settings, stop.Token);
        Assert.InRange(fit.Curve.FarthestOf(points), 0, 1e-4);
        Assert.InRange(fit.Evaluations, 1, 10_000);
    }

    private sealed class CancelWhenMet(CancellationTokenSource stop) : IProgress<Improvement>
    {
        public void Report(Improvement value)
        {
            if (value.Value < FitObjective.ToleranceMissed)
                stop.Cancel();
        }
    }
}
