namespace Metaheur.Geometry;

/// <summary>Centres data and scales its largest extent to 1, so that fits need no absolute tolerances.</summary>
internal readonly record struct UnitFrame(Double4 Centre, double Scale)
{
    /// <summary>The smallest distance in this frame that survives the rounding of a fit and of the data's own coordinates.</summary>
    public double Resolution => 1e-11 + (1e-15 * Centre.Length() / Scale);

    public static UnitFrame Around(ReadOnlySpan<Double4> points)
    {
        var (low, high) = Box(points);
        Double4 extent = high - low;
        return new UnitFrame(low + (extent * 0.5), Math.Max(extent[0], Math.Max(extent[1], extent[2])));
    }

    public static (Double4 Low, Double4 High) Box(ReadOnlySpan<Double4> points)
    {
        Double4 low = points[0],
            high = points[0];
        foreach (Double4 point in points)
            (low, high) = (Vector256.Min(low, point), Vector256.Max(high, point));
        return (low, high);
    }

    public Double4 ToUnit(Double4 point) => (point - Centre) / Scale;

    public Double4 ToData(Double4 point) => (point * Scale) + Centre;
}
