using System.Runtime.CompilerServices;
using static Metaheur.Geometry.ElementaryTables;

namespace Metaheur.Geometry;

// Splits an angle into whole steps of π/64 and a rest. Near a zero of the sine or cosine, some 60 bits cancel beyond
// those of the whole steps, so π is needed to many more than a double's. Ordinary angles subtract a step given in three
// doubles (Cody and Waite's way). Huge ones are multiplied by just those bits of 1/2π that reach the fraction of a turn
// (Payne and Hanek's).
internal static partial class Portable
{
    /// <summary>Up to here three doubles of a step leave the rest right to its last bit.</summary>
    private const double OrdinaryAngle = 1 << 30;

    private readonly record struct ReducedAngle(int Steps, DoubleDouble Rest);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReducedAngle ReduceRadians(double x)
    {
        if (!(Math.Abs(x) < OrdinaryAngle))
            return ReduceHugeRadians(x);

        var (steps, lowBits) = NearestWhole(x, 1 / AngleStep);
        double first = Fma(steps, -AngleStep, x);
        var second = DoubleDouble.Product(steps, -AngleStepLow);

        // The first is exact, and a multiple of the second's last place, so this sum is exact whichever is larger.
        var (high, low) = DoubleDouble.OrderedSum(first, second.High);
        return new(lowBits, new(high, low + Fma(steps, -AngleStepLowest, second.Low)));
    }

    /// <summary>The angle π x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReducedAngle ReduceHalfTurns(double x)
    {
        const double StepsPerHalfTurn = StepsPerTurn / 2;
        double withinTurn = Math.Abs(x) < OrdinaryAngle ? x : x - (2 * Math.Round(x / 2));
        var (steps, lowBits) = NearestWhole(withinTurn, StepsPerHalfTurn);
        double stepsLeft = Fma(withinTurn, StepsPerHalfTurn, -steps);
        return new(lowBits, new DoubleDouble(AngleStep, AngleStepLow) * stepsLeft);
    }

    private static ReducedAngle ReduceHugeRadians(double x)
    {
        if (!double.IsFinite(x))
            return new(0, double.NaN);

        // A turn is 2^128 here, so whole turns overflow and vanish.
        const int BitsWithinStep = 128 - 7;
        UInt128 turn = x > 0 ? FractionOfTurn(x) : -FractionOfTurn(-x);
        UInt128 steps = (turn + (UInt128.One << (BitsWithinStep - 1))) >> BitsWithinStep;
        var left = (Int128)(turn - (steps << BitsWithinStep));

        double high = (double)left;
        double low = (double)(left - (Int128)high);
        var stepsLeft = new DoubleDouble(Math.ScaleB(high, -BitsWithinStep), Math.ScaleB(low, -BitsWithinStep));
        return new((int)steps, stepsLeft * new DoubleDouble(AngleStep, AngleStepLow));
    }

    /// <summary>The first 128 bits after the point of x / 2π.</summary>
    private static UInt128 FractionOfTurn(double x)
    {
        int exponent = Math.ILogB(x) - FractionBits;
        UInt128 significand = (ulong)Math.ScaleB(x, -exponent);
        var leading = new UInt128(TurnBitsAfter(exponent), TurnBitsAfter(exponent + 64));
        return (significand * leading) + ((significand * TurnBitsAfter(exponent + 128)) >> 64);
    }

    /// <summary>The 64 bits of 1/2π that follow so many places after the point.</summary>
    private static ulong TurnBitsAfter(int places)
    {
        var (word, bit) = Math.DivRem(places + 64, 64);
        return (ulong)(new UInt128(TurnsPerRadian[word], TurnsPerRadian[word + 1]) >> (64 - bit));
    }
}
