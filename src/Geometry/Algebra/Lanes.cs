using System.Runtime.CompilerServices;

namespace Metaheur.Geometry;

/// <summary>
/// Arithmetic on four doubles, which hold either four samples or one point as (x, y, z, weight).
/// Sums have a fixed order and fusing is explicit, so the bits are the same with or without AVX2.
/// </summary>
internal static class Lanes
{
    public const int Count = 4;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Double4 All(double value) => Vector256.Create(value);

    /// <summary>a · b + c, rounded once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Double4 Fma(Double4 a, Double4 b, Double4 c) => Vector256.FusedMultiplyAdd(a, b, c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Double4 Fma(Double4 a, double b, Double4 c) => Vector256.FusedMultiplyAdd(a, Vector256.Create(b), c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Total(this Double4 lanes)
    {
        Vector128<double> halves = lanes.GetLower() + lanes.GetUpper();
        return halves[0] + halves[1];
    }

    /// <summary>The total of each argument, one to a lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Double4 Totals(Double4 a, Double4 b, Double4 c, Double4 d) =>
        Vector256.Create(a.Total(), b.Total(), c.Total(), d.Total());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(this Double4 a, Double4 b) => (a * b).Total();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SquaredLength(this Double4 a) => a.Dot(a);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Length(this Double4 a) => Math.Sqrt(a.Dot(a));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Double4 Cross(this Double4 a, Double4 b)
    {
        Vector256<long> turn = Vector256.Create(1, 2, 0, 3L);
        return Vector256.Shuffle((a * Vector256.Shuffle(b, turn)) - (Vector256.Shuffle(a, turn) * b), turn);
    }

    /// <summary>The unit vector, or zero for zero.</summary>
    public static Double4 Direction(this Double4 a) => a.Length() is > 0 and var length ? a / length : Double4.Zero;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Weight(this Double4 homogeneous) => homogeneous[3];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Double4 WithoutWeight(this Double4 homogeneous) =>
        homogeneous & Vector256.Create(-1, -1, -1, 0L).AsDouble();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Double4 Cartesian(this Double4 homogeneous) => (homogeneous / homogeneous.Weight()).WithoutWeight();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Double4 Homogeneous(this Double4 point, double weight = 1) => point.WithElement(3, 1) * weight;
}
