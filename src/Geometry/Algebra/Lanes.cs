using System.Runtime.CompilerServices;

namespace Metaheur.Geometry;

/// <summary>
/// Arithmetic on four doubles, which hold either four samples or one point as (x, y, z, weight).
/// Sums have a fixed order and fusing is explicit, so the bits are the same with or without AVX2.
/// </summary>
internal static class Lanes
{
    public const int Count = 4;

    /// <summary>Where a homogeneous point keeps its weight.</summary>
    public const int WeightLane = 3;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Double4 All(double value) => Vector256.Create(value);

    /// <summary>a · b + c, rounded once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Double4 Fma(Double4 a, Double4 b, Double4 c) => Vector256.FusedMultiplyAdd(a, b, c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Double4 Fma(Double4 a, double b, Double4 c) => Vector256.FusedMultiplyAdd(a, Vector256.Create(b), c);

    /// <summary>The sum of the lanes (a, b, c, d), always as (a + c) + (b + d).</summary>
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
        // With (x, y, z) turned to (y, z, x), the usual differences come out in the order (z, x, y).
        Vector256<long> turn = Vector256.Create(1, 2, 0, 3L);
        Double4 differences = (a * Vector256.Shuffle(b, turn)) - (Vector256.Shuffle(a, turn) * b);
        return Vector256.Shuffle(differences, turn);
    }

    /// <summary>The unit vector, or zero for zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Double4 Direction(this Double4 a)
    {
        double length = a.Length();
        return length > 0 ? a / length : Double4.Zero;
    }

    /// <summary>(a, b, c, d) becomes (d, a, b, c).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Double4 RotatedUp(this Double4 lanes) => Vector256.Shuffle(lanes, Vector256.Create(3, 0, 1, 2L));

    /// <summary>(a, b, c, d) becomes (b, c, d, 0).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Double4 ShiftedDown(this Double4 lanes) =>
        Vector256.Shuffle(lanes, Vector256.Create(1, 2, 3, 0L)).WithoutWeight();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Weight(this Double4 homogeneous) => homogeneous[WeightLane];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Double4 WithoutWeight(this Double4 homogeneous) =>
        homogeneous & Vector256.Create(-1, -1, -1, 0L).AsDouble();

    /// <summary>(w·x, w·y, w·z, w) becomes (x, y, z, 0).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Double4 Cartesian(this Double4 homogeneous) => (homogeneous / homogeneous.Weight()).WithoutWeight();

    /// <summary>(x, y, z, 0) becomes (w·x, w·y, w·z, w).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Double4 Homogeneous(this Double4 point, double weight = 1) =>
        point.WithElement(WeightLane, 1) * weight;
}
