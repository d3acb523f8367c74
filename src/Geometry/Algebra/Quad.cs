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

    /// <summary>a·A + b·B + c·C + d·D.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Double4 Mix(double a, double b, double c, double d) => Fma(A, a, Fma(B, b, Fma(C, c, D * d)));

    /// <summary>The sum of the four products, lane by lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Double4 Dot(in Quad other) => Fma(A, other.A, Fma(B, other.B, Fma(C, other.C, D * other.D)));
}
