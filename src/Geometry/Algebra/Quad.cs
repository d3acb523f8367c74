using System.Runtime.CompilerServices;
using static Metaheur.Geometry.Lanes;

namespace Metaheur.Geometry;

/// <summary>Four vectors: the rows of a 4 by 4 matrix, a cubic's coefficients, or its control points.</summary>
internal readonly record struct Quad(Double4 A, Double4 B, Double4 C, Double4 D)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quad operator +(in Quad x, in Quad y) => new(x.A + y.A, x.B + y.B, x.C + y.C, x.D + y.D);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quad operator -(in Quad x, in Quad y) => new(x.A - y.A, x.B - y.B, x.C - y.C, x.D - y.D);

    /// <summary>Element by element.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quad operator *(in Quad x, in Quad y) => new(x.A * y.A, x.B * y.B, x.C * y.C, x.D * y.D);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Double4 Mix(double a, double b, double c, double d) => Fma(A, a, Fma(B, b, Fma(C, c, D * d)));

    /// <summary>The sum of the four products, lane by lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Double4 Dot(in Quad other) => Fma(A, other.A, Fma(B, other.B, Fma(C, other.C, D * other.D)));

    /// <summary>The product of a matrix and these rows. Its entry (i, j) lies i · <paramref name="down"/> + j · <paramref name="across"/> doubles into the given value, which must hold it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Quad After<T>(ref T matrix, int down, int across)
        where T : struct
    {
        ref double first = ref Unsafe.As<T, double>(ref matrix);
        return new Quad(
            Row(ref first, across),
            Row(ref Unsafe.Add(ref first, down), across),
            Row(ref Unsafe.Add(ref first, 2 * down), across),
            Row(ref Unsafe.Add(ref first, 3 * down), across)
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Double4 Row(ref double first, int across) =>
        Mix(first, Unsafe.Add(ref first, across), Unsafe.Add(ref first, 2 * across), Unsafe.Add(ref first, 3 * across));
}
