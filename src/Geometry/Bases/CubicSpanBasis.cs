using System.Runtime.CompilerServices;

namespace Metaheur.Geometry;

/// <summary>
/// The recurrence of <see cref="SpanBasis"/> unrolled for cubics. A vector is one function, with its coefficients of
/// 1, s, s² and s³ in the lanes.
/// </summary>
internal static class CubicSpanBasis
{
    /// <param name="knots">The six knots around the span, in s, so that the middle two are −1 and 1.</param>
    /// <param name="coefficients">Receives the four functions, one after another.</param>
    public static void Write(double[] knots, double[] coefficients)
    {
        Double4 linear0 = Vector256.Create(0.5, -0.5, 0, 0);
        Double4 linear1 = Vector256.Create(0.5, 0.5, 0, 0);

        Parts ofLinear0 = Split(linear0, knots[1], knots[3]);
        Parts ofLinear1 = Split(linear1, knots[2], knots[4]);
        Double4 quadratic0 = ofLinear0.Falling;
        Double4 quadratic1 = ofLinear0.Rising + ofLinear1.Falling;
        Double4 quadratic2 = ofLinear1.Rising;

        Parts ofQuadratic0 = Split(quadratic0, knots[0], knots[3]);
        Parts ofQuadratic1 = Split(quadratic1, knots[1], knots[4]);
        Parts ofQuadratic2 = Split(quadratic2, knots[2], knots[5]);
        Double4 cubic0 = ofQuadratic0.Falling;
        Double4 cubic1 = ofQuadratic0.Rising + ofQuadratic1.Falling;
        Double4 cubic2 = ofQuadratic1.Rising + ofQuadratic2.Falling;
        Double4 cubic3 = ofQuadratic2.Rising;

        cubic0.CopyTo(coefficients, 0);
        cubic1.CopyTo(coefficients, 4);
        cubic2.CopyTo(coefficients, 8);
        cubic3.CopyTo(coefficients, 12);
    }

    /// <summary>The polynomial times (end − s) and times (s − start), each over end − start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Parts Split(Double4 polynomial, double start, double end)
    {
        Double4 share = polynomial * (1 / (end - start));
        Double4 shareTimesS = share.RotatedUp();
        return new Parts((share * end) - shareTimesS, shareTimesS - (share * start));
    }

    /// <summary>What a function gives to the two functions of the next degree.</summary>
    private readonly record struct Parts(Double4 Falling, Double4 Rising);
}
