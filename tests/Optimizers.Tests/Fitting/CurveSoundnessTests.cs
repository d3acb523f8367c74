using static Metaheur.Optimizers.Tests.Outlines;

namespace Metaheur.Optimizers.Tests;

/// <summary>Seeded outlines on which a search can end in a tangle.</summary>
public class CurveSoundnessTests
{
    public static TheoryData<ulong> Seeds => [9, 11, 24, 25, 36, 109];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_noisy_polygon_with_corners_between_its_points_meets_the_tolerance(ulong seed)
    {
        Point[] star = Star(seed, 9);
        Point Along(double t)
        {
            int side = (int)t;
            Point from = star[side % 9];
            Point to = star[(side + 1) % 9];
            return from + ((t - side) * (to - from));
        }

        PointSet points = Noisy(Of(1200, t => Along(0.3 + (8.98 * t))), 1e-4);
        CurveFit fit = CurveFitter.Fit(points, new() { Tolerance = 4e-4, Closed = true }, Fast);
        Assert.InRange(fit.Curve.FarthestOf(points), 0, 4e-4);
        Assert.InRange(fit.ControlPointCount, 9, 120);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_curve_of_a_given_size_strays_by_no_more_than_its_own_error(ulong seed)
    {
        var truth = new NurbsCurve(
            3,
            KnotVector.Around([.. Enumerable.Range(1, 8).Select(i => i / 9.0)], 3),
            Star(seed, 12)
        );
        PointSet points = Of(36, truth.PointAt);
        CurveFit fit = CurveFitter.Fit(points, new() { ControlPoints = 17 }, Fast);
        Assert.InRange(fit.Curve.Straying(points), -1, 2 * fit.MaxError);
    }

    private static Point[] Star(ulong seed, int count)
    {
        var random = new Rng(seed);
        var vertices = new Point[count];
        for (int i = 0; i < count; i++)
        {
            double radius = 0.3 + (0.7 * random.NextDouble());
            vertices[i] = radius * Circle((i + random.NextDouble()) / count);
        }

        return vertices;
    }
}
