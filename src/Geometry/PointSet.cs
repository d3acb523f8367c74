using System.Collections;

namespace Metaheur.Geometry;

/// <summary>Measured points in the plane or in space, each with an optional weight.</summary>
public sealed class PointSet : IReadOnlyList<Point>
{
    private readonly Point[] points;

    /// <param name="points">Finite points; for a curve, in order along it.</param>
    /// <param name="dimension">2 or 3. By default 2 when every z is zero.</param>
    /// <param name="weights">How much each point's squared distance counts; positive.</param>
    public PointSet(IEnumerable<Point> points, int? dimension = null, IEnumerable<double>? weights = null)
    {
        this.points = [.. points];
        Dimension = DimensionOf(this.points, dimension, "point");
        Weights = weights is null ? null : Array.AsReadOnly(ValidWeights(weights, Count, "point"));
    }

    public int Count => points.Length;

    public int Dimension { get; }

    /// <summary>Null when all points count alike.</summary>
    public IReadOnlyList<double>? Weights { get; }

    internal ReadOnlySpan<Point> Span => points;

    public Point this[int index] => points[index];

    public IEnumerator<Point> GetEnumerator() => ((IEnumerable<Point>)points).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>Checks the points and the declared dimension. Messages call a point by the noun.</summary>
    internal static int DimensionOf(Point[] points, int? declared, string noun)
    {
        int bad = Array.FindIndex(points, point => !point.IsFinite);
        if (bad >= 0)
            throw new InputException($"{noun} {bad + 1} is {points[bad]}; coordinates must be finite");
        int needed = Array.Exists(points, point => point.Z != 0) ? 3 : 2;
        if (declared is not (null or 2 or 3))
            throw new InputException($"the dimension must be 2 or 3, not {declared}");
        if (declared < needed)
            throw new InputException($"the dimension is 2, but a {noun} has a z other than zero");
        return declared ?? needed;
    }

    /// <summary>A copy of the weights, if each of so many points has a positive one.</summary>
    internal static double[] ValidWeights(IEnumerable<double> given, int count, string noun)
    {
        double[] weights = [.. given];
        if (weights.Length != count)
            throw new InputException($"{count} {noun}s need {count} weights, not {weights.Length}");
        int bad = Array.FindIndex(weights, weight => !(weight > 0 && double.IsFinite(weight)));
        if (bad >= 0)
        {
            string weight = weights[bad].ToString(CultureInfo.InvariantCulture);
            throw new InputException(
                $"the weight of {noun} {bad + 1} is {weight}; weights must be positive and finite"
            );
        }
        return weights;
    }
}
