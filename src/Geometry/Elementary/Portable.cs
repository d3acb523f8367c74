using System.Runtime.CompilerServices;

namespace Metaheur.Geometry;

/// <summary>
/// The elementary functions, with the same bits on every system. Those of <see cref="Math"/> come from the system's C
/// library, and one last bit sends a seeded run elsewhere. These use only operations whose result IEEE 754 fixes.
/// Each looks up a nearby point in a table and covers the rest by a Taylor series, which is then so small that only the
/// last addition rounds noticeably. Special values are as in IEEE 754.
/// </summary>
internal static partial class Portable
{
    private const int FractionBits = 52;
    private const int ExponentBias = 1023;
    private const long BitsOfOne = (long)ExponentBias << FractionBits;
    private const double SmallestNormal = 2.2250738585072014e-308;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Fma(double a, double b, double c) => Math.FusedMultiplyAdd(a, b, c);

    /// <summary>The whole number nearest to a · b, which must be below 2^51 in size, and its lowest 32 bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Value, int LowBits) NearestWhole(double a, double b)
    {
        // Doubles of this size are 1 apart, so the addition rounds, and leaves the number in the last bits.
        const double Shift = 3L << (FractionBits - 1);
        double shifted = Fma(a, b, Shift);
        return (shifted - Shift, (int)BitConverter.DoubleToInt64Bits(shifted));
    }
}
