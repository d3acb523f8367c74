using System.Runtime.CompilerServices;
using static Metaheur.Geometry.ElementaryTables;

namespace Metaheur.Geometry;

// With x = 2^n · z and z between about √½ and √2, z lies in one of 128 cells. A table has a number c near the inverse
// of each cell, so short that r = c z − 1 is exact. Then ln x = n ln 2 − ln c + ln(1 + r), with |r| < 0.006.
// Around 1, c is 1, so nothing cancels where the logarithm is small.
internal static partial class Portable
{
    private const int BitsWithinCell = FractionBits - 7;
    private const long BitsOfCell = 1L << BitsWithinCell;
    private const long BitsOfFirstCell = BitsOfOne - (LogCellsBelowOne * BitsOfCell) - (BitsOfCell / 2);

    public static double Log(double x)
    {
        if (!IsPositiveAndFinite(x))
            return SpecialLog(x);

        var (head, r) = SplitLog(x);
        double r2 = r * r;
        double fromSixth = Fma(r2, -1.0 / 8, Fma(r, 1.0 / 7, -1.0 / 6));
        double fromFourth = Fma(r2, fromSixth, Fma(r, 1.0 / 5, -1.0 / 4));
        double fromSquare = Fma(r2, fromFourth, Fma(r, 1.0 / 3, -1.0 / 2));
        return head.High + Fma(r2, fromSquare, head.Low);
    }

    /// <summary>Exact for the powers of ten.</summary>
    public static double Log10(double x) =>
        IsPositiveAndFinite(x) ? (PreciseLog(x) * new DoubleDouble(Log10OfE, Log10OfELow)).Rounded : SpecialLog(x);

    /// <summary>ln x to about 68 bits, for a positive and finite x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DoubleDouble PreciseLog(double x)
    {
        var (head, r) = SplitLog(x);
        var squareTerm = DoubleDouble.Product(r, -0.5 * r);
        var sum = DoubleDouble.OrderedSum(head.High, squareTerm.High);

        double r2 = r * r;
        double fromSeventh = Fma(r2, 1.0 / 9, Fma(r, -1.0 / 8, 1.0 / 7));
        double fromFifth = Fma(r2, fromSeventh, Fma(r, -1.0 / 6, 1.0 / 5));
        double fromCube = Fma(r2, fromFifth, Fma(r, -1.0 / 4, 1.0 / 3));
        return DoubleDouble.OrderedSum(sum.High, Fma(r2 * r, fromCube, head.Low + squareTerm.Low + sum.Low));
    }

    /// <summary>ln x up to the series' first term, n ln 2 − ln c + r, and r itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (DoubleDouble Head, double R) SplitLog(double x)
    {
        long bits = x < SmallestNormal ? NormalizedBits(x) : BitConverter.DoubleToInt64Bits(x);
        long fromFirstCell = bits - BitsOfFirstCell;
        long n = fromFirstCell >> FractionBits;
        int cell = (int)(fromFirstCell >> BitsWithinCell) & (LogCells - 1);
        double z = BitConverter.Int64BitsToDouble(bits - (n << FractionBits));

        double r = Fma(z, CellInverse[cell], -1);
        var (high, low) = DoubleDouble.OrderedSum(Fma(n, Ln2, CellLog[cell]), r);
        return (new(high, low + Fma(n, Ln2Low, CellLogLow[cell])), r);
    }

    /// <summary>The bits that a subnormal number would have if the exponent's field could be negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long NormalizedBits(double x) =>
        BitConverter.DoubleToInt64Bits(x * (1L << FractionBits)) - ((long)FractionBits << FractionBits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsPositiveAndFinite(double x) => x is > 0 and < double.PositiveInfinity;

    private static double SpecialLog(double x) =>
        x switch
        {
            0 => double.NegativeInfinity,
            double.PositiveInfinity => x,
            _ => double.NaN,
        };
}
