namespace Metaheur.Geometry;

/// <summary>Centres data and scales its largest extent to 1, so that fits need no absolute tolerances.</summary>
internal readonly record struct UnitFrame(Double4 Centre, double Scale)
{
    /// <summary>What rounding leaves in a fit of extent 1. Empirical, and not a rigorous bound.</summary>
    private const double FitRounding = 1e-11;

    /// <summary>The relative error of a coordinate: a few units in the last place of a double.</summary>
    private const double CoordinateRounding = 1e-15;

    /// <summary>
    /// The smallest distance in this frame that survives the rounding of a fit and of the data's own coordinates.
    /// </summary>
    public double Resolution => FitRounding + (CoordinateRounding * Centre.Length() / Scale);

    public static UnitFrame Around(ReadOnlySpan<Double4> points)
    {
        var (low, high) = Box(points);
        Double4 extent = high - low;
        double largestExtent = Math.Max(extent[0], Math.Max(extent[1], extent[2]));
        return new UnitFrame(low + (extent * 0.5), largestExtent);
    }

    /// <summary>The corners of the points' bounding box.</summary>
    public static (Double4 Low, Double4 High) Box(ReadOnlySpan<Double4> points)
    {
        Double4 low = points[0];
        Double4 high = points[0];
        foreach (Double4 point in points)
        {
            low = Vector256.Min(low, point);
            high = Vector256.Max(high, point);
        }
        return (low, high);
    }

    public Double4 ToUnit(Double4 point) => (point - Centre) / Scale;

    public Double4 ToData(Double4 point) => (point * Scale) + Centre;
}
