using System.Runtime.CompilerServices;

namespace Metaheur.Geometry;

// x^y = e^(y ln x). An exponent of up to 745 takes ten bits from the logarithm's accuracy, so the logarithm and the
// product are held in two doubles. The error before the last rounding is then far below half a unit, so a power that a
// double can hold comes out exactly.
internal static partial class Portable
{
    /// <summary>Inlined, so that the commonest exponents cost no call, and a constant one no test.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Pow(double x, double y)
    {
        if (y == 2)
            return x * x;
        if (y == 1)
            return x;
        return y == 0.5 && x > 0 ? Math.Sqrt(x) : GeneralPow(x, y);
    }

    private static double GeneralPow(double x, double y)
    {
        if (!IsPositiveAndFinite(x) || !double.IsFinite(y))
            return SpecialPow(x, y);

        var (exponent, low) = PreciseLog(x) * y;
        return Exp(exponent, low);
    }

    private static double SpecialPow(double x, double y)
    {
        if (y == 0 || x == 1)
            return 1;
        if (double.IsNaN(x) || double.IsNaN(y))
            return double.NaN;
        if (!double.IsNegative(x))
            return (x > 1) == (y > 0) ? double.PositiveInfinity : 0;
        if (IsPositiveAndFinite(-x) && Math.Floor(y) != y)
            return double.NaN;

        double size = GeneralPow(-x, y);
        return IsOdd(y) ? -size : size;
    }

    private static bool IsOdd(double y) => Math.Floor(y) == y && Math.Floor(y / 2) != y / 2;
}
