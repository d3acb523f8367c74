using System.Runtime.CompilerServices;
using static Metaheur.Geometry.ElementaryTables;

namespace Metaheur.Geometry;

// With x = (128 n + j) · ln 2 / 128 + r, e^x = 2^n · 2^(j/128) · e^r. The first factor goes into the exponent's bits,
// the second is in a table, and |r| < 0.0028 leaves five terms of the series of e^r − 1.
internal static partial class Portable
{
    private const int ExpStepBits = 7;

    /// <summary>Up to here e^x is well inside the normal doubles.</summary>
    private const double OrdinaryExponent = 700;

    /// <summary>Beyond this e^x rounds to 0 or ∞.</summary>
    private const double LargestExponent = 750;

    public static double Exp(double x) => Exp(x, low: 0);

    /// <summary>e^(x + low), where the second is a correction to the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Exp(double x, double low)
    {
        if (!(Math.Abs(x) < OrdinaryExponent))
            return ExtremeExp(x, low);

        var (significand, doublings) = SplitExp(x, low);
        return significand * BitConverter.Int64BitsToDouble((long)(doublings + ExponentBias) << FractionBits);
    }

    private static double ExtremeExp(double x, double low)
    {
        if (double.IsNaN(x))
            return x;
        if (Math.Abs(x) > LargestExponent)
            return x > 0 ? double.PositiveInfinity : 0;

        var (significand, doublings) = SplitExp(x, low);
        return Math.ScaleB(significand, doublings);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Significand, int Doublings) SplitExp(double x, double low)
    {
        var (steps, k) = NearestWhole(x, 1 / ExpStep);
        int j = k & (ExpSteps - 1);
        double r = Fma(steps, -ExpStep, x) + Fma(steps, -ExpStepLow, low);

        double r2 = r * r;
        double fromSquare = Fma(r2, Fma(r, 1.0 / 120, 1.0 / 24), Fma(r, 1.0 / 6, 1.0 / 2));
        double growth = Fma(r2, fromSquare, r + PowerOfTwoError[j]);
        double power = PowerOfTwo[j];
        return (Fma(power, growth, power), k >> ExpStepBits);
    }
}
