using static Metaheur.Optimizers.Tests.Outlines;
using static Metaheur.Optimizers.Tests.Sheets;
using static Metaheur.Optimizers.Tests.Traces;

namespace Metaheur.Optimizers.Tests;

/// <summary>Grids as drawings give them: a line at each corner, a few round each fillet, and none between.</summary>
public class UnevenGridTests
{
    private const int PointsRound = 13;

    [Theory]
    [InlineData(1, 0.05, null, 0.3)]
    [InlineData(5, 0.05, null, 0.3)]
    [InlineData(1, 1e-9, null, 0.3)]
    [InlineData(1, null, null, 1)]
    [InlineData(1, null, 8, 1)]
    public void A_stepped_shaft_keeps_its_profile(int stepsAlongSides, double? tolerance, int? rows, double mostSwing)
    {
        Point[] profile =
        [
            .. Of(stepsAlongSides + 1, t => new(10, 50 * t)),
            .. Of(6, t => new Point(8, 50) + (2 * Circle(t / 4))).Skip(1),
            .. Of(stepsAlongSides + 1, t => new(3, 52 + (28 * t))),
        ];
        GridSize? size = rows is null ? null : new GridSize(rows.Value, 9);
        SurfaceFit fit = Revolved(profile, new() { Tolerance = tolerance, ControlPoints = size });

        Assert.NotEqual(false, fit.ToleranceMet);
        Assert.Empty(fit.Warnings);
        Assert.InRange(FarthestFrom(profile, Samples(fit.Surface).Select(InProfilePlane)), 0, mostSwing);

        // A circle of radius 10 bulges 0.34 from its twelve chords.
        Assert.InRange(fit.Deviation, 0.29, 0.35 + mostSwing);
    }

    [Fact]
    public void A_barrel_stays_round_across_its_long_steps()
    {
        double[] degrees = [-60, -58, -55, -50, -20, -18, 15, 45, 50, 52, 60];
        Point[] profile = Array.ConvertAll(degrees, angle => 30 * Circle(angle / 360));
        SurfaceFit fit = Revolved(profile, new() { Tolerance = 0.01 });
        Assert.True(fit.ToleranceMet);
        Assert.All(Samples(fit.Surface), point => Assert.Equal(30, point.Length, 0.2));
    }

    [Theory]
    [InlineData(new[] { 10, 0, 10, 40, 4, 40, 4, 70.0 })] // A shoulder.
    [InlineData(new[] { 2.5, 0, 3, 0.5, 3, 99.5, 2.5, 100 })] // Two chamfers.
    [InlineData(new[] { 5, 0, 5, 50, 5.3, 51, 5.3, 100 })] // A joggle.
    [InlineData(new[] { 5, 0, 8, 0, 8, 60, 5, 60, 5, 0.0 })] // A bush, whose seam is a corner too.
    public void Straights_between_corners_stay_straight(double[] coordinates)
    {
        Point[] profile = [.. coordinates.Chunk(2).Select(pair => new Point(pair[0], pair[1]))];
        SurfaceFit fit = Revolved(profile, new() { Tolerance = 0.01 });
        Assert.True(fit.ToleranceMet);
        Assert.InRange(FarthestFrom(profile, Samples(fit.Surface).Select(InProfilePlane)), 0, 0.15);
    }

    [Fact]
    public void A_narrow_channel_is_not_closed()
    {
        Point[] profile = [new(10, 0), new(10, 100), new(10.5, 100.5), new(12.5, 100.5), new(13, 100), new(13, 0)];
        SurfaceFit fit = Revolved(profile, new() { Degree = 1, ControlPoints = new GridSize(6, PointsRound) });
        Assert.InRange(fit.MaxError, 0, 1e-9);
    }

    [Fact]
    public void Degree_1_keeps_to_the_facets()
    {
        Point[] profile = [new(10, 0), new(10, 20), new(25, 20), new(25, 50), new(10, 50), new(10, 70)];
        Assert.InRange(Revolved(profile, new() { Tolerance = 0.01, Degree = 1 }).Deviation, 0, 0.03);
    }

    [Fact]
    public void A_high_degree_meets_its_tolerance_on_tight_fillets()
    {
        Point[] profile =
        [
            new(20, 0),
            .. Of(4, t => new Point(19, 60) + Circle(t / 4)),
            .. Of(4, t => new Point(15, 62) + Circle(0.75 - (t / 4))),
            new(14, 130),
        ];
        SurfaceFit fit = Revolved(profile, new() { Tolerance = 0.02, Degree = 5 });
        Assert.True(fit.ToleranceMet);
        Assert.InRange(FarthestFrom(profile, Samples(fit.Surface).Select(InProfilePlane)), 0, 1);
    }

    [Theory]
    [InlineData(0.01, "swings")]
    [InlineData(null, "too few points")]
    public void A_profile_that_could_be_a_coarse_curve_gets_a_warning(double? tolerance, string warning)
    {
        Point[] profile = [new(10, 0), new(10, 20), new(25, 20), new(25, 50), new(10, 50), new(10, 70)];
        Assert.Contains(Revolved(profile, new() { Tolerance = tolerance }).Warnings, text => text.Contains(warning));
    }

    /// <summary>The profile's x is a radius, and its y the height.</summary>
    private static SurfaceFit Revolved(Point[] profile, SurfaceOptions options)
    {
        IEnumerable<Point> rings = profile.SelectMany(ring =>
            Of(PointsRound, t => (ring.X * Circle(t)) with { Z = ring.Y })
        );
        return SurfaceFitter.Fit(
            new PointSet(rings),
            options with
            {
                Grid = new GridSize(profile.Length, PointsRound),
            },
            Fast
        );
    }

    private static Point InProfilePlane(Point point) => new(double.Hypot(point.X, point.Y), point.Z);
}
