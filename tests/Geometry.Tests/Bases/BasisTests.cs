namespace Metaheur.Geometry.Tests;

public class BasisTests
{
    [Fact]
    public void The_basis_is_a_partition_of_unity() =>
        Cases.CurvesWithParameter.Holds(sample =>
        {
            var values = new double[sample.Curve.Degree + 1];
            Basis.Evaluate(
                sample.Curve.Spline.Knots,
                sample.Curve.Degree,
                sample.Curve.Spline.SpanOf(sample.U),
                sample.U,
                values
            );
            Assert.Equal(1, values.Sum(), 1e-14);
            Assert.All(values, value => Assert.True(value >= 0));
        });

    [Fact]
    public void Span_polynomials_agree_with_the_recurrence() =>
        Cases.CurvesWithParameter.Holds(sample =>
        {
            var pieces = PiecewiseCurve.Of(sample.Curve.Spline);
            CurveJet jet = pieces.JetAt(pieces.SpanOf(sample.U, 0), sample.U);
            Assert.InRange(Point.From(jet.Point).DistanceTo(sample.Curve.PointAt(sample.U)), 0, 1e-13);
            Assert.InRange(Point.From(jet.Velocity).DistanceTo(sample.Curve.DerivativeAt(sample.U)), 0, 1e-10);
            Assert.InRange(Point.From(jet.Acceleration).DistanceTo(sample.Curve.DerivativeAt(sample.U, 2)), 0, 1e-8);
        });

    [Fact]
    public void The_three_parameterisations_space_points_by_distance_its_root_and_evenly()
    {
        Double4[] points = [new Point(0, 0).Lanes, new Point(1, 0).Lanes, new Point(1, 9).Lanes];
        Assert.Equal([0, 0.1, 1], Parameterization.Chord.Assign(points));
        Assert.Equal([0, 0.25, 1], Parameterization.Centripetal.Assign(points));
        Assert.Equal([0, 0.5, 1], Parameterization.Uniform.Assign(points));
    }

    [Fact]
    public void Knot_rules_match_their_formulas()
    {
        double[] parameters = [0, 0.1, 0.2, 0.6, 0.7, 1];
        Assert.Equal([0.3, 0.5], KnotPlacement.Interior(KnotRule.Averaged, parameters, 3, 6), (a, b) =>
            Math.Abs(a - b) < 1e-15
        );
        Assert.Equal([0.1, 0.6], KnotPlacement.Interior(KnotRule.Nktp, parameters, 3, 6), (a, b) =>
            Math.Abs(a - b) < 1e-15
        );
    }
}
