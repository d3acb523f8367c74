namespace Metaheur.Geometry.Tests;

public class PlacementTests
{
    [Fact]
    public void The_three_parameterisations_space_points_by_distance_its_root_and_evenly()
    {
        Double4[] points = [new Point(0, 0).Lanes, new Point(1, 0).Lanes, new Point(1, 9).Lanes];
        Assert.Equal([0, 0.1, 1], Parameterization.Chord.Assign(points));
        Assert.Equal([0, 0.25, 1], Parameterization.Centripetal.Assign(points));
        Assert.Equal([0, 0.5, 1], Parameterization.Uniform.Assign(points));
    }

    [Theory]
    [InlineData(KnotRule.Averaged, 0.3, 0.5)]
    [InlineData(KnotRule.Nktp, 0.1, 0.6)]
    public void Knot_rules_match_their_formulas(KnotRule rule, double first, double second)
    {
        double[] knots = KnotPlacement.Interior(rule, [0, 0.1, 0.2, 0.6, 0.7, 1], degree: 3, controlCount: 6);
        Assert.Equal([first, second], knots, (a, b) => Math.Abs(a - b) < 1e-15);
    }
}
