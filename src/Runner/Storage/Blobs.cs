using System.Runtime.InteropServices;

namespace Metaheur.Runner;

/// <summary>
/// Arrays as the store keeps them: packed little-endian numbers of 8 bytes. A struct is stored as it lies in memory,
/// so the order of its fields is part of the store's format, and a test holds it.
/// </summary>
internal static class Blobs
{
    /// <summary>Points start with their dimension and their count.</summary>
    private const int HeaderLength = 2;

    private const int ValuesPerPoint = 3;

    public static byte[] From<T>(T[] values)
        where T : struct => MemoryMarshal.AsBytes(values.AsSpan()).ToArray();

    public static T[] To<T>(byte[] bytes)
        where T : struct => MemoryMarshal.Cast<byte, T>(bytes).ToArray();

    /// <summary>The header, then x, y and z of each point, then the weights if there are any.</summary>
    public static byte[] From(PointSet points)
    {
        ReadOnlySpan<double> coordinates = MemoryMarshal.Cast<Point, double>(points.Span);
        return From<double>([points.Dimension, points.Count, .. coordinates, .. points.Weights ?? []]);
    }

    public static PointSet ToPoints(byte[] bytes)
    {
        double[] values = To<double>(bytes);
        int dimension = (int)values[0];
        int count = (int)values[1];
        int end = HeaderLength + (ValuesPerPoint * count);
        Point[] points = MemoryMarshal.Cast<double, Point>(values.AsSpan(HeaderLength..end)).ToArray();
        double[]? weights = end < values.Length ? values[end..] : null;
        return new PointSet(points, dimension, weights);
    }
}
