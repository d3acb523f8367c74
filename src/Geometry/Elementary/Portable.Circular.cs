using System.Runtime.CompilerServices;
using static Metaheur.Geometry.ElementaryTables;

namespace Metaheur.Geometry;

// An angle is a whole number of steps of π/64, whose sine S and cosine C are in a table, and a rest |r| < 0.025. Then
// its sine is S + C r + S (cos r − 1) + C (sin r − r). A cosine is the sine of a quarter turn more.
internal static partial class Portable
{
    private const int QuarterTurn = StepsPerTurn / 4;

    /// <summary>Below this, π x would lose its low part to underflow, and is its own sine.</summary>
    private const double TinyHalfTurns = 1e-280;

    public static double Sin(double x) => x == 0 ? x : SineOf(ReduceRadians(x)).Rounded;

    public static double Cos(double x) => CosineOf(ReduceRadians(x)).Rounded;

    /// <summary>sin π x, which is exactly 0 at whole numbers.</summary>
    public static double SinPi(double x)
    {
        if (Math.Abs(x) < TinyHalfTurns)
            return Math.PI * x;

        double sine = SineOf(ReduceHalfTurns(x)).Rounded;
        return sine == 0 ? Math.CopySign(0, x) : sine;
    }

    public static double CosPi(double x) => CosineOf(ReduceHalfTurns(x)).Rounded;

    public static (double Sin, double Cos) SinCosPi(double x) => (SinPi(x), CosPi(x));

    public static double TanPi(double x)
    {
        ReducedAngle angle = ReduceHalfTurns(x);
        DoubleDouble sine = SineOf(angle);
        DoubleDouble cosine = CosineOf(angle);
        if (Math.Abs(sine.High) < TinyHalfTurns || cosine.High == 0)
            return SinPi(x) / CosPi(x);

        // Division wants low parts within the last place of the high ones.
        return (
            DoubleDouble.OrderedSum(sine.High, sine.Low) / DoubleDouble.OrderedSum(cosine.High, cosine.Low)
        ).Rounded;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DoubleDouble CosineOf(ReducedAngle angle) => SineOf(new(angle.Steps + QuarterTurn, angle.Rest));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DoubleDouble SineOf(ReducedAngle angle)
    {
        int ofSine = angle.Steps & (StepsPerTurn - 1);
        int ofCosine = (angle.Steps + QuarterTurn) & (StepsPerTurn - 1);
        double sine = Sine[ofSine];
        double cosine = Sine[ofCosine];
        var (r, rLow) = angle.Rest;

        double tangentLine = Fma(cosine, r, sine);
        double roundedOff = Fma(cosine, r, sine - tangentLine);
        double lowParts = Fma(cosine, rLow, Fma(SineLow[ofCosine], r, SineLow[ofSine]));

        double r2 = r * r;
        double r4 = r2 * r2;
        double cosineSeries = Fma(r4, Fma(r2, 1.0 / 40320, -1.0 / 720), Fma(r2, 1.0 / 24, -1.0 / 2));
        double sineSeries = Fma(r4, -1.0 / 5040, Fma(r2, 1.0 / 120, -1.0 / 6));
        double bend = Fma(sine, cosineSeries, cosine * r * sineSeries);
        return new(tangentLine, Fma(r2, bend, roundedOff + lowParts));
    }
}
