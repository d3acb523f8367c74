using static Metaheur.Geometry.Tests.Cases;

namespace Metaheur.Geometry.Tests;

public class SelfIntersectionTests
{
    [Theory]
    [InlineData(1e-5, false)]
    [InlineData(-1e-5, true)]
    public void The_two_sides_of_a_cusp_cross_if_they_leave_it_the_wrong_way_round(double opening, bool crosses)
    {
        // Both sides bend the same way, so a polygon through either cuts the other.
        Point[] control =
        [
            new(0, 0),
            new(0.3, opening),
            new(0.6, 0.22),
            new(1, 1),
            new(0.6, 0.2),
            new(0.3, 0),
            new(0, 0),
        ];
        var curve = new NurbsCurve(3, [0, 0, 0, 0, 0.4, 0.4, 0.4, 1, 1, 1, 1], control);
        Assert.Equal(crosses, SelfIntersection.OfCurve(curve.Spline) is not null);
    }

    [Fact]
    public void A_polygon_is_simple_unless_two_sides_meet() =>
        Points(dimension: 2)
            .Array[6]
            .Holds(corners =>
            {
                double Side(int side, Point point) =>
                    (corners[side + 1] - corners[side]).Cross(point - corners[side]).Z;
                bool Parts(int side, int other) => Side(side, corners[other]) * Side(side, corners[other + 1]) < 0;
                IEnumerable<bool> crossings =
                    from late in Enumerable.Range(2, 3)
                    from early in Enumerable.Range(0, late - 1)
                    select Parts(early, late) && Parts(late, early);
                Double4[] polygon = Array.ConvertAll(corners, corner => corner.Lanes);
                Assert.Equal(!crossings.Contains(true), SelfIntersection.IsSimple(polygon));
            });

    [Fact]
    public void A_polygon_may_close_but_not_touch_itself()
    {
        Point[] square = [new(0, 0), new(1, 0), new(1, 1), new(0, 1)];
        bool IsSimpleWith(Point last) =>
            SelfIntersection.IsSimple([.. square.Append(last).Select(point => point.Lanes)]);
        Assert.True(IsSimpleWith(new(0, 0)));
        Assert.False(IsSimpleWith(new(0.5, 0)));
    }

    [Fact]
    public void A_curve_that_runs_back_along_itself_ends_the_search_without_a_crossing()
    {
        Point[] control = [new(0, 0), new(0, 1), new(1, 1), new(1, 0), new(1, 1), new(0, 1), new(0, 0)];
        var curve = new NurbsCurve(3, [0, 0, 0, 0, 0.5, 0.5, 0.5, 1, 1, 1, 1], control, [1, 1e-3, 1, 1, 1, 1e-3, 1]);
        Assert.Null(SelfIntersection.OfCurve(curve.Spline));
    }
}
