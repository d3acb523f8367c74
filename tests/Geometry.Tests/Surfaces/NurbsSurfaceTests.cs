using CsCheck;

namespace Metaheur.Geometry.Tests;

public class NurbsSurfaceTests
{
    private static readonly Gen<NurbsSurface> Surfaces =
        from degreeU in Gen.Int[1, 4]
        from degreeV in Gen.Int[1, 4]
        from inU in Gen.Double[0.05, 0.95].ArrayUnique[0, 3]
        from inV in Gen.Double[0.05, 0.95].ArrayUnique[0, 3]
        let rows = inU.Length + degreeU + 1
        let columns = inV.Length + degreeV + 1
        from heights in Gen.Double[-1, 1].Array[rows * columns]
        from weights in Gen.Double[0.5, 2].Array[rows * columns]
        select new NurbsSurface(
            degreeU,
            degreeV,
            KnotVector.Around([.. inU.Order()], degreeU),
            KnotVector.Around([.. inV.Order()], degreeV),
            heights.Select((z, k) => new Point(k / columns, k % columns, z)),
            weights
        );

    private static readonly Gen<(NurbsSurface Surface, double U, double V)> Places = Gen.Select(
        Surfaces,
        Gen.Double[0.01, 0.99],
        Gen.Double[0.01, 0.99]
    );

    [Fact]
    public void Insertion_leaves_the_shape_alone() =>
        Places.Holds(at =>
            Assert.InRange(
                at.Surface.InsertKnotU(0.4321)
                    .InsertKnotV(0.8765)
                    .PointAt(at.U, at.V)
                    .DistanceTo(at.Surface.PointAt(at.U, at.V)),
                0,
                1e-12
            )
        );

    [Fact]
    public void Derivatives_match_differences_and_the_fast_form() =>
        Places.Holds(at =>
        {
            var (surface, u, v) = at;
            if (
                surface
                    .KnotsU.Concat(surface.KnotsV)
                    .Any(knot => Math.Min(Math.Abs(knot - u), Math.Abs(knot - v)) < 1e-3)
            )
                return;
            const double H = 1e-6;
            static void Near(Point expected, Point found, double share) =>
                Assert.InRange(expected.DistanceTo(found), 0, share * (1 + expected.Length));
            Near(
                0.5 / H * (surface.PointAt(u + H, v) - surface.PointAt(u - H, v)),
                surface.DerivativeAt(u, v, 1, 0),
                1e-5
            );
            Near(
                0.5 / H * (surface.DerivativeAt(u, v + H, 1, 0) - surface.DerivativeAt(u, v - H, 1, 0)),
                surface.DerivativeAt(u, v, 1, 1),
                1e-5
            );
            Point area = surface.DerivativeAt(u, v, 1, 0).Cross(surface.DerivativeAt(u, v, 0, 1));
            Near(1 / area.Length * area, surface.NormalAt(u, v), 1e-9);
        });

    [Fact]
    public void No_sample_is_closer_than_the_closest_point() =>
        Gen.Select(Surfaces, Gen.Double[-1, 5].Array[3])
            .Holds(
                pair =>
                {
                    var point = new Point(pair.Item2[0], pair.Item2[1], pair.Item2[2]);
                    var (at, distance) = pair.Item1.ClosestTo(point);
                    Assert.Equal(distance, pair.Item1.PointAt(at.U, at.V).DistanceTo(point), 1e-9);
                    Assert.InRange(
                        distance,
                        0,
                        1e-3
                            + Enumerable
                                .Range(0, 441)
                                .Min(k => pair.Item1.PointAt(k / 21 / 20.0, k % 21 / 20.0).DistanceTo(point))
                    );
                },
                40
            );

    [Fact]
    public void Least_squares_recovers_a_surface_on_any_number_of_threads() =>
        Surfaces.Holds(
            surface =>
            {
                (AxisBasis u, AxisBasis v) = (surface.Pieces.U, surface.Pieces.V);
                double[] rows = u.Samples(6, 0),
                    columns = v.Samples(6, 0);
                Uv[] at = [.. rows.SelectMany(_ => columns, (a, b) => new Uv(a, b))];
                Double4[] points = Array.ConvertAll(at, place => surface.PointAt(place.U, place.V).Lanes);
                TensorSpline Solve(double[]? weights, int threads) =>
                    new SurfaceLeastSquares(points, [.. points.Select(_ => 1.0)]).Solve(u, v, at, weights, threads);
                Assert.All(Solve([.. surface.Weights], 1).Control.Zip(surface.Spline.Control), pair =>
                    Assert.InRange((pair.First - pair.Second).Length(), 0, 1e-7)
                );
                Assert.Equal(Solve(null, 1).Control, Solve(null, 3).Control);
                Assert.All(
                    Solve(null, 1).Control.Zip(GridLeastSquares.Surface(u, v, rows, columns, points)!.Control),
                    pair => Assert.InRange((pair.First - pair.Second).Length(), 0, 1e-7)
                );
            },
            30
        );

    [Fact]
    public void Bad_parts_are_refused()
    {
        Point[] corners = [new(0, 0), new(0, 1), new(1, 0), new(1, 1)];
        Expect.Refusal(() => new NurbsSurface(1, 1, [0, 0, 1, 1], [0, 0, 1, 1], corners, [1, 0, 1, 1]), "positive");
        Expect.Refusal(
            () => new NurbsSurface(1, 1, [0, 0, 0, 1, 1], [0, 0, 1, 1], [.. corners, .. corners[..2]]),
            "repeated"
        );
        Expect.Refusal(() => new NurbsSurface(1, 1, [0, 0, 0.5, 1, 1], [0, 0, 1, 1], corners), "3 by 2");
    }
}
