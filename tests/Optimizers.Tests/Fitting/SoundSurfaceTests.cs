using static Metaheur.Optimizers.Tests.Outlines;
using static Metaheur.Optimizers.Tests.Sheets;

namespace Metaheur.Optimizers.Tests;

/// <summary>What a surface does between and beyond its points.</summary>
public class SoundSurfaceTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 24)];

    [Theory]
    [InlineData(true, null)]
    [InlineData(false, null)]
    [InlineData(true, 1)]
    [InlineData(true, 25)]
    public void A_noisy_hill_keeps_to_its_heights_on_any_budget(bool isFunction, int? evaluations)
    {
        var options = new SurfaceOptions
        {
            Tolerance = 5,
            ZOfXy = isFunction,
            Grid = new GridSize(12, 12),
        };
        PointSet hill = NoisyHill();
        SurfaceFit fit = SurfaceFitter.Fit(hill, options, new FitSettings { Evaluations = evaluations });
        Assert.Equal(evaluations is null, fit.ToleranceMet);
        double lowest = hill.Min(point => point.Z) - 10;
        double highest = hill.Max(point => point.Z) + 10;
        Assert.All(Samples(fit.Surface), point => Assert.InRange(point.Z, lowest, highest));
        AssertIsOneLayer(fit.Surface);
    }

    [Fact]
    public void A_tolerance_inside_the_noise_is_met_with_a_warning()
    {
        SurfaceFit fit = SurfaceFitter.Fit(NoisyHill(), new() { Tolerance = 1e-6, ZOfXy = true }, Fast);
        Assert.True(fit.ToleranceMet);
        Assert.Matches(@"noise.*a tolerance of 1\d would suit", Assert.Single(fit.Warnings));

        PointSet smooth = Grid(12, 12, (x, y) => new Point(x, y, Math.Sin(3 * x) * Math.Cos(2 * y)));
        Assert.Empty(SurfaceFitter.Fit(smooth, new() { Tolerance = 1e-6, ZOfXy = true }, Fast).Warnings);
    }

    [Fact]
    public void A_tube_that_is_given_as_a_cloud_gets_a_warning()
    {
        PointSet tube = Grid(8, 16, (along, round) => Circle(round) + new Point(0, 0, 2 * along));
        Assert.Contains("one open sheet", Assert.Single(SurfaceFitter.Fit(tube, new(), Fast).Warnings));
    }

    [Fact]
    public void Scattered_points_are_interpolated_if_the_tolerance_asks_for_it()
    {
        PointSet cloud = SurfaceShapes.Generate("waves", 40);
        Assert.True(SurfaceFitter.Fit(cloud, new() { Tolerance = 1e-4, ZOfXy = true }, Fast).ToleranceMet);
    }

    [Fact]
    public void An_empty_corner_stays_near_the_heights_and_another_method_warns_that_it_does_not()
    {
        var random = new Rng(1);
        Point Coast(double x, double y) => new(x, y, (-30 * Math.Tanh((130 - x - y) / 8)) + random.Normal());
        IEnumerable<Point> square = Enumerable
            .Range(0, 2000)
            .Select(_ => Coast(random.Uniform(0, 100), random.Uniform(0, 100)));
        var coast = new PointSet(square.Where(point => point.X + point.Y < 125));
        var options = new SurfaceOptions { ControlPoints = new GridSize(12, 12), ZOfXy = true };

        SurfaceFit fit = SurfaceFitter.Fit(coast, options, Fast);
        Assert.All(Samples(fit.Surface), point => Assert.InRange(point.Z, -42, -5));
        Assert.Empty(fit.Warnings);

        var paper = new FitSettings { Method = Registered.Optimizer("free-knots iterations=1") };
        Assert.Contains("far beyond", Assert.Single(SurfaceFitter.Fit(coast, options, paper).Warnings));
    }

    [Fact]
    public void A_narrow_strip_with_gaps_meets_its_tolerance()
    {
        var random = new Rng(1);
        IEnumerable<double> xs = Enumerable.Range(0, 300).Select(_ => random.Uniform(0, 1000));
        var strip = new PointSet(xs.Select(x => new Point(x, random.Uniform(0, 1), Math.Sin(0.009 * x))));
        Assert.True(SurfaceFitter.Fit(strip, new() { Tolerance = 1e-3 }, Fast).ToleranceMet);
    }

    [Fact]
    public void A_grid_that_doubles_back_on_itself_is_not_followed_into_the_fold()
    {
        PointSet folded = Grid(8, 25, (u, v) => new Point(u, Math.Sin(5 * v), 0));
        var options = new SurfaceOptions { Grid = new GridSize(8, 25), Tolerance = 0.01 };
        Expect.Refusal(() => SurfaceFitter.Fit(folded, options, Fast), "folds", "rows do not cross");
    }

    [Fact]
    public void A_lens_on_a_disc_is_continued_into_the_corners()
    {
        PointSet square = Grid(30, 30, (u, v) =>
            new Point(u - 0.5, v - 0.5, Math.Pow(u - 0.5, 2) + Math.Pow(v - 0.5, 2))
        );
        var lens = new PointSet(square.Where(point => point.Z < 0.25));
        SurfaceFit fit = SurfaceFitter.Fit(lens, new() { ControlPoints = new GridSize(4, 4), ZOfXy = true }, Fast);
        Assert.InRange(fit.MaxError, 0, 1e-9);
    }

    [Fact]
    public void A_fold_too_narrow_for_any_sample_is_found()
    {
        PointSet flat = Grid(10, 10, (x, y) => new Point(x, y, 0));
        SurfaceTask task = SurfaceTask.For(flat, new() { Grid = new GridSize(10, 10) });

        // Along u, x has the Bézier coefficients 0, a, 0.1 and 1. Its slope vanishes where (a − 0.1)² = 0.9·a.
        SurfaceFault FaultWith(double a)
        {
            double[] xs = [0, a, 0.1, 1];
            Double4[] control =
            [
                .. from x in xs from y in Enumerable.Range(0, 2) select new Point(x - 0.5, y - 0.5).Lanes.Homogeneous(),
            ];
            var spline = new TensorSpline(3, 1, [0, 0, 0, 0, 1, 1, 1, 1], [0, 0, 1, 1], control);
            return new SurfaceSoundness(task).FaultOf(spline, error: 0);
        }

        double critical = (1.1 + Math.Sqrt(1.17)) / 2;
        Assert.Equal(SurfaceFault.None, FaultWith(critical - 0.01));
        Assert.Equal(SurfaceFault.Folds, FaultWith(critical + 1e-5));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_plate_keeps_its_rectangle_unless_the_border_is_free(bool isGrid)
    {
        PointSet plate = Grid(21, 21, (x, y) => new Point(x, y, 0.05 * Math.Cos(9 * double.Hypot(x - 0.5, y - 0.5))));
        var options = new SurfaceOptions
        {
            ControlPoints = new GridSize(5, 5),
            Grid = isGrid ? new GridSize(21, 21) : null,
        };
        static double OffSquare(Point point) =>
            Math.Abs(Math.Max(Math.Abs(point.X - 0.5), Math.Abs(point.Y - 0.5)) - 0.5);
        double Wander(SurfaceOptions asked) => Border(SurfaceFitter.Fit(plate, asked, Fast).Surface).Max(OffSquare);

        Assert.InRange(Wander(options), 0, 1e-12);
        Assert.InRange(Wander(options with { FreeBorder = true }), 1e-3, 1);
    }

    [Fact]
    public void A_curved_grid_keeps_its_border()
    {
        static Point Fan(double u, double v) => ((1 + u) * Circle(v / 4)) with { Z = 0.2 * Math.Sin(5 * u * v) };
        var options = new SurfaceOptions { Grid = new GridSize(20, 20), Tolerance = 0.005 };
        NurbsSurface surface = SurfaceFitter.Fit(Grid(20, 20, Fan), options, Fast).Surface;
        Assert.All(Border(surface), point =>
        {
            double radius = double.Hypot(point.X, point.Y);
            double[] offSides = [radius - 1, radius - 2, point.X, point.Y];
            Assert.InRange(offSides.Min(Math.Abs), 0, 0.006);
        });
    }

    [Theory]
    [InlineData(false, false, 3)]
    [InlineData(true, false, 3)]
    [InlineData(true, true, 3)]
    [InlineData(false, false, 2)]
    public void Rings_close_as_smoothly_as_they_run(bool isInU, bool rational, int degree)
    {
        static Point Ring(double along, double around) => new(20 * Circle(around).X, 6 * Circle(around).Y, 90 * along);
        PointSet rings = isInU ? Grid(61, 4, (u, v) => Ring(v, u)) : Grid(4, 61, Ring);
        var options = new SurfaceOptions
        {
            Grid = isInU ? new GridSize(61, 4) : new GridSize(4, 61),
            Tolerance = 0.05,
            Rational = rational,
            Degree = degree,
        };
        SurfaceFit fit = SurfaceFitter.Fit(rings, options, Fast);
        Assert.True(fit.ToleranceMet);
        AssertSeam(fit.Surface, isInU, highestOrder: degree - 1);
    }

    [Theory]
    [InlineData(1e-2)]
    [InlineData(1e-8)]
    public void A_dome_has_one_pole_and_a_fair_cap(double tolerance)
    {
        static Point Dome(double u, double v) => (Math.Sin(1.5 * u) * Circle(v)) with { Z = Math.Cos(1.5 * u) };
        SurfaceFit fit = SurfaceFitter.Fit(
            Grid(8, 17, Dome),
            new() { Grid = new GridSize(8, 17), Tolerance = tolerance },
            Fast
        );
        Assert.True(fit.ToleranceMet);
        Assert.All(Samples(fit.Surface), point => Assert.Equal(1, point.Length, tolerance + 1e-3));
        for (int step = 0; step <= 10; step++)
        {
            Assert.InRange(fit.Surface.PointAt(0, step / 10.0).DistanceTo(new Point(0, 0, 1)), 0, 1e-12);
            Assert.Equal(0, fit.Surface.DerivativeAt(0, step / 10.0, 1, 0).Z, 1e-9);
        }

        // The facets cut inside the sphere by about the sagittas of both directions.
        Assert.Equal(0.025, fit.Deviation, tolerance + 0.002);
    }

    [Fact]
    public void A_converted_cylinder_keeps_its_ends_corners_and_seam()
    {
        Point Corner(int k, double z) => ((k % 2 == 0 ? 1 : Math.Sqrt(2)) * Circle(k % 8 / 8.0)) with { Z = z };
        var cylinder = new NurbsSurface(
            2,
            1,
            [0, 0, 0, 0.25, 0.25, 0.5, 0.5, 0.75, 0.75, 1, 1, 1],
            [0, 0, 1, 1],
            Enumerable.Range(0, 18).Select(k => Corner(k / 2, 2 * (k % 2))),
            Enumerable.Range(0, 18).Select(k => k / 2 % 2 == 0 ? 1 : Math.Sqrt(0.5))
        );
        SurfaceFit fit = SurfaceFitter.Convert(cylinder, new() { Tolerance = 0.01 }, settings: Fast);
        Assert.True(fit.ToleranceMet);
        Assert.InRange(fit.Deviation, 1e-4, 0.01);
        AssertSeam(fit.Surface, isInU: true, highestOrder: 2);
        AssertSameCorners(cylinder, fit.Surface);
        Assert.All(Samples(fit.Surface), point =>
        {
            Assert.Equal(1, double.Hypot(point.X, point.Y), 0.0101);
            Assert.InRange(point.Z, -0.01, 2.01);
        });
    }

    [Fact]
    public void A_converted_roof_keeps_its_ridge()
    {
        static Point Roof(double u, double v) => new(u, v, (u == 0.5 ? 0.4 : 0) + (v == 0.5 ? 0.3 : 0));
        double[] weights = [1, 2, 1, 1, 2, 1, 1, 2, 1];
        var roof = new NurbsSurface(1, 2, [0, 0, 0.3, 1, 1], [0, 0, 0, 1, 1, 1], Grid(3, 3, Roof), weights);
        SurfaceFit fit = SurfaceFitter.Convert(roof, new() { Tolerance = 1e-4 }, settings: Fast);
        Assert.True(fit.ToleranceMet);
        Assert.Equal((7, 3), (fit.Surface.CountU, fit.Surface.KnotsU.Distinct().Count()));
        AssertSameCorners(roof, fit.Surface);
    }

    /// <summary>The judge is the function that the points came from, which the fitter never sees.</summary>
    [Theory]
    [MemberData(nameof(Seeds))]
    public void Random_heights_stay_near_their_function(int seed)
    {
        const double SteepestSlope = 0.15 * 5;
        var random = new Rng((ulong)seed);
        double[] waves = [random.Uniform(1, 5), random.Uniform(1, 5), random.Uniform(0, 6)];
        double Height(double x, double y) => 0.15 * Math.Sin((waves[0] * x) + waves[2]) * Math.Cos(waves[1] * y);
        double noise = seed % 5 < 2 ? 0 : 0.003;
        Point Measured(double x, double y) => new(x, y, Math.Round(Height(x, y) + (noise * random.Normal()), 3));
        IEnumerable<(double X, double Y)> scattered = Enumerable
            .Range(0, 60 + (8 * seed))
            .Select(_ => (random.Uniform(0, 1), random.Uniform(0, 1)));
        IEnumerable<(double X, double Y)> places = (seed % 4) switch
        {
            0 => UnitGrid(9, 14),
            1 => scattered,
            2 => scattered.Select(at => (at.X * at.X, at.Y)),
            _ => scattered.Where(at => double.Hypot(at.X - 0.5, at.Y - 0.5) > 0.2),
        };
        var points = new PointSet(places.Select(at => Measured(at.X, at.Y)));
        var options = new SurfaceOptions
        {
            ZOfXy = seed > 12,
            Tolerance = seed % 3 == 0 ? (Tolerance?)0.006 : null,
            ControlPoints = seed % 3 == 1 ? new GridSize(7, 7) : null,
        };

        SurfaceFit fit = SurfaceFitter.Fit(points, options, Fast);
        AssertIsOneLayer(fit.Surface);
        Assert.All(Samples(fit.Surface, 41), sample =>
        {
            double toNearest = points.Min(point => double.Hypot(point.X - sample.X, point.Y - sample.Y));
            Assert.Equal(
                Height(sample.X, sample.Y),
                sample.Z,
                (2 * fit.MaxError) + (4 * noise) + (SteepestSlope * toNearest) + 0.002
            );
        });
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void Random_uneven_tubes_meet_any_tolerance_and_stay_near_their_shape(int seed)
    {
        var random = new Rng((ulong)seed);
        double wave = random.Uniform(1, 5);
        double Radius(double z) => 1 + (0.2 * Math.Sin(wave * z));
        Point Tube(double u, double v) =>
            ((Radius(u * u) + (1e-4 * random.Normal() * Math.Sin(Math.PI * v))) * Circle(v)) with
            {
                Z = u * u,
            };
        var size = new GridSize(8 + seed, 20 - seed);
        var options = new SurfaceOptions { Grid = size, Tolerance = Math.Pow(0.02, seed) };

        SurfaceFit fit = SurfaceFitter.Fit(Grid(size.Rows, size.Columns, Tube), options, Fast);
        Assert.True(fit.ToleranceMet);
        AssertSeam(fit.Surface, isInU: false, highestOrder: 2);
        Assert.All(Samples(fit.Surface, 41), point =>
            Assert.Equal(Radius(point.Z), double.Hypot(point.X, point.Y), (2 * fit.MaxError) + 0.005)
        );
    }

    private static PointSet NoisyHill()
    {
        var random = new Rng(1);
        static double Hill(double x, double y) => 100 * Math.Exp(-(Math.Pow(x - 50, 2) + Math.Pow(y - 57, 2)) / 1500);
        return Grid(12, 12, (u, v) =>
            new Point(110 * u, 110 * v, Math.Round(Hill(110 * u, 110 * v) + (5 * random.Normal())))
        );
    }

    private static void AssertSameCorners(NurbsSurface given, NurbsSurface fitted) =>
        Assert.All(UnitGrid(2, 2), at =>
            Assert.InRange(fitted.PointAt(at.U, at.V).DistanceTo(given.PointAt(at.U, at.V)), 0, 1e-12)
        );
}
