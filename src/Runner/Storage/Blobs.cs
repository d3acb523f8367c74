using System.Runtime.InteropServices;

namespace Metaheur.Runner;

/// <summary>Arrays as the store keeps them: packed little-endian numbers of 8 bytes.</summary>
internal static class Blobs
{
    public static byte[] From<T>(T[] values)
        where T : struct => MemoryMarshal.AsBytes(values.AsSpan()).ToArray();

    public static T[] To<T>(byte[] bytes)
        where T : struct => MemoryMarshal.Cast<byte, T>(bytes).ToArray();

    /// <summary>The dimension and the count, then x, y and z of each point, then the weights if there are any.</summary>
    public static byte[] From(PointSet points) =>
        From<double>([
            points.Dimension,
            points.Count,
            .. MemoryMarshal.Cast<Point, double>(points.Span),
            .. points.Weights ?? [],
        ]);

    public static PointSet ToPoints(byte[] bytes)
    {
        double[] values = To<double>(bytes);
        int end = 2 + (3 * (int)values[1]);
        return new PointSet(
            MemoryMarshal.Cast<double, Point>(values.AsSpan(2..end)).ToArray(),
            (int)values[0],
            end < values.Length ? values[end..] : null
        );
    }
}
