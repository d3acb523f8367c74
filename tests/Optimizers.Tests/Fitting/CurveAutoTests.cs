using static Metaheur.Optimizers.Tests.Outlines;

namespace Metaheur.Optimizers.Tests;

public class CurveAutoTests
{
    [Fact]
    public void It_needs_under_half_the_control_points_of_knot_insertion()
    {
        PointSet points = CurveShapes.Generate("looping", null);
        var options = new CurveOptions { Tolerance = 1e-4 };
        CurveFit fit = CurveFitter.Fit(points, options);
        CurveFit inserted = CurveFitter.Fit(points, options, new() { Method = new IterativeKnotInsertion() });
        Assert.InRange(fit.ControlPointCount, 4, inserted.ControlPointCount / 2);
        Assert.InRange(fit.Curve.FarthestOf(points), 0, fit.MaxError + 1e-12);
        Assert.InRange(fit.MaxError, 0, 1e-4);
    }

    [Fact]
    public void A_loop_counts_as_unsound_only_if_the_data_does_not_hold_it()
    {
        Point[] control = [new(0, 0), new(1.2, 1), new(-0.2, 1), new(1, 0)];
        var curl = new Spline(3, [0, 0, 0, 0, 1, 1, 1, 1], [.. control.Select(point => point.Lanes.Homogeneous())]);
        int Loops(double allowance, double[] sampledAt) =>
            new LoopFinder().Find(PiecewiseCurve.Of(curl), new Segment(curl, [], sampledAt), allowance).Count;

        double[] endsOnly = [0, 1];
        double[] alsoInLoop = [0, 0.45, 0.55, 1];
        Assert.Equal(1, Loops(allowance: 1e-4, endsOnly));
        Assert.Equal(1, Loops(allowance: 0.1, alsoInLoop));
        Assert.Equal(0, Loops(allowance: 1e-4, alsoInLoop));
    }

    [Fact]
    public void Row_sums_equal_the_plain_product_to_the_last_bit()
    {
        const int Rows = 5;
        const int BlocksPerRow = 3;
        const int FactorStride = 2;
        var random = new Rng(1);
        double[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => random.Normal())];
        double[] factors = Draw(Rows * FactorStride);
        Double4[] matrix = [.. Enumerable.Range(0, Rows * BlocksPerRow).Select(_ => Vector256.Create(Draw(4)))];

        var sums = new Double4[2];
        RowSums.Combine(factors, FactorStride, Rows, matrix, BlocksPerRow, sums);

        for (int column = 0; column < 4 * sums.Length; column++)
        {
            var (block, lane) = Math.DivRem(column, 4);
            double plain = 0;
            for (int row = 0; row < Rows; row++)
            {
                double entry = matrix[(row * BlocksPerRow) + block][lane];
                plain = Math.FusedMultiplyAdd(entry, factors[row * FactorStride], plain);
            }

            Assert.Equal(plain, sums[block][lane]);
        }
    }

    [Fact]
    public void Weights_hold_a_conic_exactly()
    {
        PointSet arc = Of(50, t => new Point(Math.Cos(2.4 * t), 0.5 * Math.Sin(2.4 * t)));
        var conic = new CurveOptions { Degree = 2, Rational = true };
        CurveFit ofSize = CurveFitter.Fit(arc, conic with { ControlPoints = 3 }, Fast);
        CurveFit toTolerance = CurveFitter.Fit(arc, conic with { Tolerance = 1e-8 });
        Assert.InRange(ofSize.MaxError, 0, 1e-8);
        Assert.Equal(3, toTolerance.ControlPointCount);
    }

    [Fact]
    public void Abscissas_too_near_for_knots_are_named_as_the_cause()
    {
        PointSet points = Of(60, t => new Point(Math.Exp(20 * t), t));
        CurveFit fit = CurveFitter.Fit(points, new() { YOfX = true, Tolerance = 1e-3 }, Fast);
        Assert.Contains("logarithm", fit.Shortfall);
    }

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
    public void Segments_are_not_always_cut_where_a_run_of_corners_ends()
    {
        IEnumerable<double> corners = Enumerable.Range(1, 15).SelectMany(i => Enumerable.Repeat(i / 20.0, 3));
        double[] knots = KnotVector.Around([.. corners, 0.8, 0.85, 0.9, 0.95], 3);
        var spline = new Spline(3, knots, [.. Enumerable.Repeat(Double4.One, knots.Length - 4)]);
        var curve = new Segment(spline, new Sample[2], [0, 1]);
        var random = new Rng(1);

        int cutsAfterCorners = 0;
        for (int round = 0; round < 20; round++)
        {
            var segmentation = new Segmentation(curve, spansPerSegment: 18, seamMayMove: false, random);
            cutsAfterCorners += segmentation.Segments.Count(segment => segment.Spline.Start == 0.8);
        }

        Assert.InRange(cutsAfterCorners, 0, 10);
    }

    [Fact]
    public void Corners_stay_sharp_unless_declined()
    {
        PointSet bend = Of(81, t => new Point(t, Math.Abs(t - 0.5) + (t * t)));
        int MostRepeats(Corners corners)
        {
            NurbsCurve curve = CurveFitter.Fit(bend, new() { Tolerance = 1e-3, Corners = corners }, Fast).Curve;
            IEnumerable<double> interior = curve.Knots.Where(knot => knot is > 0 and < 1);
            return interior.CountBy(knot => knot).Max(repeats => repeats.Value);
        }

        Assert.Equal(3, MostRepeats(Corners.Auto));
        Assert.Equal(3, MostRepeats(Corners.SharperThan(30)));
        Assert.Equal(1, MostRepeats(Corners.SharperThan(120)));
        Assert.Equal(1, MostRepeats(Corners.None));

        var withCorners = new CurveOptions { Corners = Corners.SharperThan(30) };
        var otherMethod = new FitSettings { Method = new FeatureKnots() };
        Expect.Refusal(() => CurveFitter.Fit(bend, withCorners, otherMethod), "feature-knots+auto");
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
        NurbsCurve pinned = CurveFitter.Fit(points, options, Fast).Curve;
        NurbsCurve free = CurveFitter.Fit(points, options with { FreeEnds = true }, Fast).Curve;
        Assert.InRange(pinned.PointAt(0).DistanceTo(points[0]) + pinned.PointAt(1).DistanceTo(points[^1]), 0, 1e-12);
        Assert.InRange(free.PointAt(0).DistanceTo(points[0]), 1e-6, 0.02);
        foreach (NurbsCurve curve in new[] { pinned, free })
        {
            Assert.Equal(Math.Atan(2), Angle(curve.DerivativeAt(0)), 1e-9);
            Assert.Equal(Math.Atan(1), Angle(curve.DerivativeAt(1)), 1e-9);
        }

        static double Angle(Point direction) => Math.Atan2(direction.Y, direction.X);
    }

    [Fact]
    public void A_heavy_point_draws_the_curve()
    {
        PointSet points = Noisy(Of(100, Wave), 0.002);
        PointSet weighted = new(points, weights: points.Select((_, i) => i == 40 ? 1e4 : 1));
        double Miss(PointSet given) => CurveFitter.Fit(given, new() { ControlPoints = 7 }, Fast).Distances[40];
        Assert.InRange(Miss(weighted), 0, 0.05 * Miss(points));

        // The other points' small weights must not make their misses pass for straying.
        Assert.True(
            CurveFitter.Fit(weighted, new() { ControlPoints = 7 }, Fast) is { Warnings: [], RmsError: < 0.0025 }
        );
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
        Point[] points = [.. Noisy(Of(300, Wave), 5e-4)];
        int[] outliers = [.. Enumerable.Range(0, points.Length).Where(i => i % 29 == 7)];
        foreach (int i in outliers)
            points[i] += new Point(0, i % 2 == 0 ? 0.2 : -0.1);

        var options = new CurveOptions
        {
            ControlPoints = 10,
            Robust = true,
            YOfX = yOfX,
        };
        CurveFit fit = CurveFitter.Fit(new PointSet(points), options, Fast);
        Assert.Equal(outliers, fit.Outliers);
        Assert.InRange(fit.Curve.FarthestOf(Of(100, Wave)), 0, 2e-3);
        Assert.All(fit.Outliers, i => Assert.InRange(fit.Distances[i], 0.03, 0.21));
    }

    [Fact]
    public void A_tolerance_on_the_rms_is_met()
    {
        var options = new CurveOptions { Tolerance = 1.2e-3, Measure = ErrorMeasure.Rms };
        CurveFit fit = CurveFitter.Fit(Noisy(Of(300, Wave), 1e-3), options, Fast);
        Assert.InRange(fit.RmsError, 8e-4, 1.2e-3);
    }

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
        var progress = new CancelWhenMet(stop);
        var settings = new FitSettings
        {
            Method = new Auto { Effort = Effort.Best },
            Progress = progress,
        };
        PointSet points = CurveShapes.Generate("face", null);
        CurveFit fit = CurveFitter.Fit(points, new() { Tolerance = 1e-4 }, settings, stop.Token);
        Assert.InRange(fit.Curve.FarthestOf(points), 0, 1e-4);
        Assert.InRange(fit.Evaluations - progress.CancelledAt, 0, 2);
    }

    private sealed class CancelWhenMet(CancellationTokenSource stop) : IProgress<Improvement>
    {
        public long CancelledAt { get; private set; }

        public void Report(Improvement value)
        {
            if (value.Value >= FitObjective.ToleranceMissed || stop.IsCancellationRequested)
                return;
            CancelledAt = value.Evaluations;
            stop.Cancel();
        }
    }
}
