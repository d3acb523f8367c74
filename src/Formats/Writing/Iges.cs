namespace Metaheur.Formats;

/// <summary>
/// IGES 5.3 with one entity: a rational B-spline curve (126) or surface (128). The parameters carry the
/// specification's names. <see cref="IgesFile"/> lays them out.
/// </summary>
internal static class Iges
{
    private const int RationalBSplineCurve = 126;
    private const int RationalBSplineSurface = 128;

    public static void Write(TextWriter writer, NurbsCurve curve, string name, LengthUnit unit)
    {
        bool isPlanar = curve.Dimension == 2;
        bool isClosed = curve.ControlPoints[0] == curve.ControlPoints[^1];
        Point normal = isPlanar ? new Point(0, 0, 1) : new Point(0, 0, 0);
        int[] integers =
        [
            curve.ControlPoints.Count - 1, // K: the last index of a control point
            curve.Degree, // M
            Flag(isPlanar), // PROP1
            Flag(isClosed), // PROP2
            Flag(!curve.IsRational), // PROP3: polynomial
            Flag(false), // PROP4: periodic
        ];
        double[] reals =
        [
            .. curve.Knots, // T
            .. curve.Weights, // W
            .. curve.ControlPoints.SelectMany(Coordinates), // X, Y, Z
            curve.Domain.Start, // V(0)
            curve.Domain.End, // V(1)
            .. Coordinates(normal), // XNORM, YNORM, ZNORM
        ];
        IgesFile.Write(writer, Model(name, unit, curve.ControlPoints), RationalBSplineCurve, integers, reals);
    }

    public static void Write(TextWriter writer, NurbsSurface surface, string name, LengthUnit unit)
    {
        // In IGES the first index runs fastest, and in our control net the second.
        IEnumerable<int> order =
            from j in Enumerable.Range(0, surface.CountV)
            from i in Enumerable.Range(0, surface.CountU)
            select (i * surface.CountV) + j;
        var (start, end) = surface.Domain;
        int[] integers =
        [
            surface.CountU - 1, // K1: the last index of a control point in u
            surface.CountV - 1, // K2: the same in v
            surface.DegreeU, // M1
            surface.DegreeV, // M2
            Flag(false), // PROP1: closed in u
            Flag(false), // PROP2: closed in v
            Flag(!surface.IsRational), // PROP3: polynomial
            Flag(false), // PROP4: periodic in u
            Flag(false), // PROP5: periodic in v
        ];
        double[] reals =
        [
            .. surface.KnotsU, // S
            .. surface.KnotsV, // T
            .. order.Select(k => surface.Weights[k]), // W
            .. order.SelectMany(k => Coordinates(surface.ControlPoints[k])), // X, Y, Z
            start.U, // U(0)
            end.U, // U(1)
            start.V, // V(0)
            end.V, // V(1)
        ];
        IgesFile.Write(writer, Model(name, unit, surface.ControlPoints), RationalBSplineSurface, integers, reals);
    }

    private static int Flag(bool isSet) => isSet ? 1 : 0;

    private static double[] Coordinates(Point point) => [point.X, point.Y, point.Z];

    private static IgesModel Model(string name, LengthUnit unit, IReadOnlyList<Point> controlPoints)
    {
        double largestCoordinate = controlPoints.SelectMany(Coordinates).Max(Math.Abs);
        return new IgesModel(CadText.PlainName(name), unit, CadText.Uncertainty(controlPoints), largestCoordinate);
    }
}
