namespace Metaheur.Geometry;

/// <summary>Converts between the control points that users see and the homogeneous ones that splines hold.</summary>
internal static class ControlPointForms
{
    public static Double4[] Homogeneous(Point[] points, double[] weights) =>
        [.. points.Select((point, i) => point.Lanes.Homogeneous(weights[i]))];

    /// <summary>Each point is passed through <paramref name="place"/>, if there is one.</summary>
    public static Point[] Cartesian(Double4[] control, Func<Double4, Double4>? place) =>
        Array.ConvertAll(control, homogeneous =>
        {
            Double4 point = homogeneous.Cartesian();
            return Point.From(place is null ? point : place(point));
        });
}
