namespace Metaheur.Formats.Tests;

public class ShapeJsonTests
{
    private const string Arc =
        """{"shape":{"type":"curve","count":1,"data":[{"type":"spline","rational":true,"dimension":2,"degree":2,"""
        + "\"knotvector\":[0,0,0,1,1,1],"
        + "\"control_points\":{\"points\":[[1,0],[1,1],[0,1]],\"weights\":[1,0.7071067811865476,1]}}]}}";

    [Fact]
    public void A_curve_round_trips_exactly()
    {
        NurbsCurve arc = ShapeJson.ReadCurve(Arc);
        Assert.Equal(1, arc.PointAt(0.3).Length, 1e-15);
        Assert.Equal(Arc, ShapeJson.Write(arc));
    }

    [Theory]
    [InlineData("\"degree\":2,", "", "lacks \"degree\"")]
    [InlineData("0.7071067811865476", "-1", "positive")]
    [InlineData("[1,1],", "[1,\"a\"],", "where a number belongs")]
    [InlineData("}]}}", "", "cut short")]
    public void Damaged_JSON_is_refused(string part, string replacement, string message) =>
        Expect.Refusal(() => ShapeJson.ReadCurve(Arc.Replace(part, replacement, StringComparison.Ordinal)), message);
}
