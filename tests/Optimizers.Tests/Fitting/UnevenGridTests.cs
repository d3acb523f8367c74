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

    [Fact]
    public void A_right_angle_between_two_lines_is_a_crease()
    {
        Point[] profile = [new(10, 0), new(10, 40), new(4, 40), new(4, 70)];
        SurfaceFit fit = Revolved(profile, new() { Tolerance = 0.01 });
        Assert.True(fit.ToleranceMet);
        Assert.InRange(FarthestFrom(profile, Samples(fit.Surface).Select(InProfilePlane)), 0, 0.15);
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
