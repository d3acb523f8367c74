using CsCheck;

namespace Metaheur.Geometry.Tests;

public class NurbsCurveTests
{
    private static readonly Point[] Corner = [new(1, 0), new(1, 1), new(0, 1)];

    [Fact]
    public void Inserting_a_knot_leaves_the_shape_alone() =>
        Cases.CurvesWithParameter.Holds(sample =>
        {
            NurbsCurve finer = sample.Curve.InsertKnot(sample.U);
            Assert.Equal(sample.Curve.ControlPoints.Count + 1, finer.ControlPoints.Count);
            Assert.All(Cases.Steps(20), u => Near.Equal(sample.Curve.PointAt(u), finer.PointAt(u), 1e-13));
        });

    [Fact]
    public void Derivatives_agree_with_differences() =>
        Cases.CurvesWithParameter.Holds(sample =>
        {
            const double Step = 1e-7;
            var (curve, u) = sample;
            for (int order = 1; order <= 3; order++)
            {
                Point ahead = curve.DerivativeAt(u + Step, order - 1);
                Point behind = curve.DerivativeAt(u - Step, order - 1);
                Point slope = 0.5 / Step * (ahead - behind);
                Near.Equal(slope, curve.DerivativeAt(u, order), 1e-5 * (1 + slope.Length));
            }
        });

    [Fact]
    public void Three_weighted_points_hold_a_circular_arc_exactly() =>
        Cases
            .Between(0.1, 1.5)
            .Holds(half =>
            {
                var (sin, cos) = Math.SinCos(half);
                var arc = new NurbsCurve(
                    2,
                    [0, 0, 0, 1, 1, 1],
                    [new(cos, -sin), new(1 / cos, 0), new(cos, sin)],
                    [1, cos, 1]
                );
                Assert.All(Cases.Steps(20), u => Assert.Equal(1, arc.PointAt(u).Length, 1e-14));
                Assert.All(Cases.Steps(20), u => Assert.Equal(1, arc.CurvatureAt(u), 1e-11));
            });

    [Fact]
    public void No_sample_of_the_curve_is_nearer_than_the_closest_point() =>
        Gen.Select(Cases.Curves, Cases.Points(3))
            .Holds(sample =>
            {
                var (curve, point) = sample;
                var (parameter, distance) = curve.ClosestTo(point);
                Assert.Equal(distance, curve.PointAt(parameter).DistanceTo(point), 1e-12);
                Assert.InRange(distance, 0, Cases.Steps(500).Min(u => curve.PointAt(u).DistanceTo(point)) + 1e-9);
            });

    [Fact]
    public void The_closest_point_beyond_an_end_is_that_end() =>
        Assert.Equal(
            (1, Math.Sqrt(2)),
            new NurbsCurve(1, [0, 0, 1, 1], [new(0, 0), new(1, 0)]).ClosestTo(new Point(2, 1))
        );

    [Fact]
    public void Clamping_a_periodic_curve_keeps_its_shape() =>
        Gen.Select(Cases.Interior(4), Cases.Points(2).Array[5])
            .Holds(sample =>
            {
                var (interior, points) = sample;
                Double4[] control = [.. points.Concat(points[..3]).Select(point => point.Lanes.Homogeneous())];
                double[] knots = KnotVector.Around(interior, 3, periodic: true);
                var periodic = new Spline(3, knots, control, Periodic: true);
                Spline clamped = periodic.Clamped();
                Assert.Equal(clamped.Control[0], clamped.Control[^1]);
                Assert.All(Cases.Steps(20), u => Near.Equal(periodic.PointAt(u), clamped.PointAt(u), 1e-12));
            });

    [Fact]
    public void The_graph_of_a_function_has_the_parameter_for_x() =>
        Cases.Curves.Holds(curve =>
        {
            Spline graph = FunctionGraph.Of(curve.Spline);
            Assert.Equal(curve.Degree + (curve.IsRational ? 1 : 0), graph.Degree);
            Assert.All(Cases.Steps(20), u =>
                Near.Equal(new Point(u, curve.PointAt(u).X).Lanes, graph.PointAt(u), 1e-10)
            );
        });

    [Fact]
    public void Knots_a_hundred_millionth_apart_stay_distinct()
    {
        const double First = 1163.376576706019;
        const double Second = 1163.376593437529;
        var curve = new NurbsCurve(1, [0, 0, First, Second, 2000, 2000], [new(0, 0), new(1, 0), new(1, 1), new(2, 1)]);
        Assert.Equal(0.5, curve.PointAt((First + Second) / 2).Y, 1e-7);
        Assert.Equal((First + Second) / 2, curve.ClosestTo(new Point(1.1, 0.5)).Parameter, 1e-11);
    }

    [Fact]
    public void Parts_that_make_no_curve_are_refused()
    {
        Expect.Refusal(() => new NurbsCurve(1, [0, 0, 0, 1, 1], Corner), "end knot");
        Expect.Refusal(() => new NurbsCurve(1, [0, 0, 0.5, 0.5, 1, 1], [.. Corner, new(0, 0)]), "interior knot");
        Expect.Refusal(() => new NurbsCurve(2, [0, 0, 0, 1, 1, 1], Corner, [1, 0, 1]), "control point 2", "positive");
        Expect.Refusal(() => new NurbsCurve(2, [0, 0, 0, 1, 1, 1], Corner, [1, -1, 1]), "positive");
        Expect.Refusal(() => new NurbsCurve(2, [0, 0, 1, 1], Corner), "need 6 knots");
        Expect.Refusal(() => new NurbsCurve(2, [0, 0, 1, 0, 1, 1], Corner), "ascend");
        Expect.Refusal(() => new PointSet([new(0, 0), new(double.NaN, 0)]), "point 2", "finite");
    }
}
