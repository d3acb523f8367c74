namespace Metaheur.Optimizers.Tests;

/// <summary>Judges a curve by a dense polygon of its points alone, which the fitter never looks at.</summary>
internal static class Traces
{
    private const int StepsPerSpan = 200;

    /// <summary>Every span gets as many points, so that a narrow one cannot hide a hook.</summary>
    public static Point[] Trace(this NurbsCurve curve)
    {
        double[] knots = [.. curve.Knots.Distinct()];
        IEnumerable<double> parameters = knots
            .Zip(knots.Skip(1))
            .SelectMany(span =>
                Enumerable
                    .Range(0, StepsPerSpan)
                    .Select(i => span.First + ((span.Second - span.First) * i / StepsPerSpan))
            );
        return [.. parameters.Append(1).Select(curve.PointAt)];
    }

    /// <summary>The change of direction at each inner vertex of a polygon, in degrees.</summary>
    public static double[] Turns(IReadOnlyList<Point> polygon)
    {
        Point[] sides = [.. polygon.Zip(polygon.Skip(1), (from, to) => to - from).Where(side => side.Length > 0)];
        return [.. sides.Zip(sides.Skip(1), Angle)];
    }

    /// <summary>A hook adds about 180° to this, and a loop or a Z-fold 360°.</summary>
    public static double Turning(IReadOnlyList<Point> polygon) => Turns(polygon).Sum();

    public static double Length(IReadOnlyList<Point> polygon) =>
        polygon.Zip(polygon.Skip(1), (from, to) => from.DistanceTo(to)).Sum();

    /// <summary>The largest curvature of a circle through three consecutive vertices.</summary>
    public static double MostCurvature(IReadOnlyList<Point> polygon) =>
        Enumerable.Range(1, polygon.Count - 2).Max(i => Curvature(polygon[i - 1], polygon[i], polygon[i + 1]));

    /// <summary>How far the farthest of some points is from a polygon.</summary>
    public static double FarthestFrom(IReadOnlyList<Point> polygon, IEnumerable<Point> points) =>
        points.Max(point =>
            Enumerable.Range(1, polygon.Count - 1).Min(i => DistanceToSide(point, polygon[i - 1], polygon[i]))
        );

    public static double DistanceToSide(Point point, Point from, Point to)
    {
        Point side = to - from;
        double share = Math.Clamp((point - from).Dot(side) / Math.Max(side.Dot(side), 1e-300), 0, 1);
        return point.DistanceTo(from + (share * side));
    }

    private static double Curvature(Point before, Point at, Point after) =>
        2 * Math.Sin(double.DegreesToRadians(Angle(at - before, after - at))) / before.DistanceTo(after);

    private static double Angle(Point first, Point second) =>
        double.RadiansToDegrees(Math.Atan2(first.Cross(second).Length, first.Dot(second)));
}
