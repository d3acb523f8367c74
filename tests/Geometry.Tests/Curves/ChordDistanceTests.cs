using static Metaheur.Geometry.Tests.Cases;

namespace Metaheur.Geometry.Tests;

public class ChordDistanceTests
{
    [Fact]
    public void No_acceleration_passes_the_bound_of_its_span() =>
        CurvesWithParameter.Holds(sample =>
        {
            var pieces = PiecewiseCurve.Of(sample.Curve.Spline);
            int span = pieces.SpanOf(sample.U, 0);
            double acceleration = pieces.JetAt(span, sample.U).Acceleration.Length();
            Assert.InRange(acceleration, 0, (pieces.MostAcceleration(span) * (1 + 1e-9)) + 1e-9);
        });

    [Fact]
    public void The_farthest_place_from_a_chord_is_that_of_dense_sampling() =>
        Curves.Holds(
            curve =>
            {
                Point start = curve.PointAt(0);
                Point chord = curve.PointAt(1) - start;
                double Distance(Point point) =>
                    point.DistanceTo(start + (Math.Clamp((point - start).Dot(chord) / chord.Dot(chord), 0, 1) * chord));
                double sampled = Steps(4000).Concat(curve.Knots).Max(u => Distance(curve.PointAt(u)));

                var stretch = new CurveStretch(PiecewiseCurve.Of(curve.Spline), 0, 1, curve.Degree);
                ChordDeviation found = ChordDistance.Farthest(stretch, start.Lanes, (start + chord).Lanes, 1e-9);
                Assert.InRange(found.Offset.Length(), (0.999 * sampled) - 1e-9, (1.001 * sampled) + 1e-9);
            },
            count: 50
        );
}
