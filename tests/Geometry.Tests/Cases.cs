using CsCheck;

namespace Metaheur.Geometry.Tests;

internal static class Cases
{
    public static Gen<double> Between(double low, double high) =>
        Gen.Double.Unit.Select(share => low + (share * (high - low)));

    public static Gen<Point> Points(int dimension) =>
        Gen.Select(Between(-1, 1), Between(-1, 1), Between(-1, 1), (x, y, z) =>
            new Point(x, y, dimension == 3 ? z : 0)
        );

    /// <summary>Interior knots whose spans differ in width by up to five times.</summary>
    public static Gen<double[]> Interior(int count) =>
        Between(1, 5)
            .Array[count + 1]
            .Select(widths => Enumerable.Range(1, count).Select(i => widths[..i].Sum() / widths.Sum()).ToArray());

    public static Gen<NurbsCurve> Curves =>
        from degree in Gen.Int[1, 6]
        from extra in Gen.Int[0, 6]
        from dimension in Gen.Int[2, 3]
        from interior in Interior(extra)
        from points in Points(dimension).Array[degree + 1 + extra]
        from weights in Gen.OneOf(Between(0.3, 3), Gen.Const(1.0)).Array[degree + 1 + extra]
        select new NurbsCurve(degree, KnotVector.Around(interior, degree), points, weights);

    public static Gen<(NurbsCurve Curve, double U)> CurvesWithParameter => Gen.Select(Curves, Between(0.001, 0.999));

    public static Gen<NurbsSurface> Surfaces =>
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

    /// <summary>From 0 to 1 in so many equal steps.</summary>
    public static IEnumerable<double> Steps(int count) => Enumerable.Range(0, count + 1).Select(i => (double)i / count);
}
