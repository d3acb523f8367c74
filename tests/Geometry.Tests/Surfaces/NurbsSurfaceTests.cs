using CsCheck;

namespace Metaheur.Geometry.Tests;

public class NurbsSurfaceTests
{
    private static readonly Gen<(NurbsSurface Surface, double U, double V)> Places = Gen.Select(
        Cases.Surfaces,
        Gen.Double[0.01, 0.99],
        Gen.Double[0.01, 0.99]
    );

    /// <summary>A difference across a knot says nothing about the derivative.</summary>
    private static readonly Gen<(NurbsSurface Surface, double U, double V)> SmoothPlaces = Places.Where(at =>
        IsClearOf(at.Surface.KnotsU, at.U) && IsClearOf(at.Surface.KnotsV, at.V)
    );

    [Fact]
    public void Insertion_leaves_the_shape_alone() =>
        Places.Holds(at =>
        {
            var (surface, u, v) = at;
            NurbsSurface finer = surface.InsertKnotU(0.4321).InsertKnotV(0.8765);
            Near.Equal(surface.PointAt(u, v), finer.PointAt(u, v), 1e-12);
        });

    [Fact]
    public void Derivatives_match_differences() =>
        SmoothPlaces.Holds(at =>
        {
            const double Step = 1e-6;
            var (surface, u, v) = at;
            Point byU = 0.5 / Step * (surface.PointAt(u + Step, v) - surface.PointAt(u - Step, v));
            Near.Equal(byU, surface.DerivativeAt(u, v, 1, 0), 1e-5 * (1 + byU.Length));

            Point ahead = surface.DerivativeAt(u, v + Step, 1, 0);
            Point behind = surface.DerivativeAt(u, v - Step, 1, 0);
            Point byBoth = 0.5 / Step * (ahead - behind);
            Near.Equal(byBoth, surface.DerivativeAt(u, v, 1, 1), 1e-5 * (1 + byBoth.Length));
        });

    [Fact]
    public void The_piecewise_form_agrees_with_the_reference() =>
        SmoothPlaces.Holds(at =>
        {
            var (surface, u, v) = at;
            Point alongU = surface.DerivativeAt(u, v, 1, 0);
            Point alongV = surface.DerivativeAt(u, v, 0, 1);
            SurfaceJet jet = surface.Pieces.JetAt(new Uv(u, v));
            Near.Equal(surface.PointAt(u, v).Lanes, jet.Point, 1e-12);
            Near.Equal(alongU.Lanes, jet.AlongU, 1e-9);
            Near.Equal(alongV.Lanes, jet.AlongV, 1e-9);

            Point area = alongU.Cross(alongV);
            Near.Equal(1 / area.Length * area, surface.NormalAt(u, v), 2e-9);
        });

    [Fact]
    public void No_sample_is_closer_than_the_closest_point() =>
        Gen.Select(Cases.Surfaces, Gen.Double[-1, 5].Array[3])
            .Holds(
                sample =>
                {
                    var (surface, coordinates) = sample;
                    var point = new Point(coordinates[0], coordinates[1], coordinates[2]);
                    double DistanceAt(double u, double v) => surface.PointAt(u, v).DistanceTo(point);

                    var (at, distance) = surface.ClosestTo(point);
                    double nearestSample = Cases.Steps(20).SelectMany(_ => Cases.Steps(20), DistanceAt).Min();
                    Assert.Equal(distance, DistanceAt(at.U, at.V), 1e-9);
                    Assert.InRange(distance, 0, nearestSample + 1e-3);
                },
                count: 40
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

    private static bool IsClearOf(IEnumerable<double> knots, double at) =>
        knots.All(knot => Math.Abs(knot - at) >= 1e-3);
}
