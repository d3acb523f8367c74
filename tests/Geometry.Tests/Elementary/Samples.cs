namespace Metaheur.Geometry.Tests.Elementary;

/// <summary>Arguments for each function: ordinary ones, ones of every size, and ones where digits cancel.</summary>
internal sealed class Samples
{
    // A seeded Random keeps its sequence on every system and in every release.
    private readonly Random random = new(2024);

    public static IEnumerable<(string Name, double X, double Y, double Result)> Evaluate(int rounds)
    {
        var samples = new Samples();
        IEnumerable<(string, double, double, double)> results =
            from round in Enumerable.Range(0, rounds)
            from function in Function.All
            from at in samples.For(function.Name)
            select (function.Name, at.X, at.Y, function.Ours(at.X, at.Y));
        return results;
    }

    private IEnumerable<(double X, double Y)> For(string name) =>
        name switch
        {
            "Exp" => Single(Within(1), Within(40), Within(750), Sign() * Size(-60, 0), -708 - Size(-3, 5)),
            "Log" or "Log10" => Single(AnySize(), Size(-2, 2), 1 + Within(0.03), NearOne()),
            "Sin" or "Cos" => Single(
                Within(0.1),
                Within(7),
                Sign() * Size(0, 40),
                Sign() * AnySize(),
                NearRightAngle()
            ),
            "SinPi" or "CosPi" or "TanPi" => Single(Within(0.03), Within(2), Sign() * Size(-1074, 40), NearHalf()),
            "Pow" =>
            [
                (Size(-8, 8), Within(8)),
                (Within(10), random.Next(-12, 13)),
                (AnySize(), Within(1)),
                PowerOfAnySize(1 + Within(0.03)),
                PowerOfAnySize(Size(-3, 3)),
                PowerOfAnySize(NearOne()),
            ],
            _ => [(Within(1), Within(1)), (Within(0.03), 1), (Sign() * AnySize(), Sign() * AnySize()), AlikeInSize()],
        };

    private static IEnumerable<(double, double)> Single(params double[] xs) => xs.Select(x => (x, 0.0));

    private double Fraction() => Math.ScaleB(random.NextInt64(1L << 53), -53);

    private double Sign() => (2 * random.Next(2)) - 1;

    private double Within(double limit) => Sign() * limit * Fraction();

    private double Size(int fromExponent, int toExponent) =>
        Math.ScaleB(1 + Fraction(), random.Next(fromExponent, toExponent));

    private double AnySize() => Size(-1074, 1024);

    private double NearOne() => 1 + (Sign() * Size(-52, -4));

    private double NearRightAngle() => Math.Round(Size(0, 34)) * (Math.PI / 2);

    private double NearHalf() => (random.Next(-8, 9) / 2.0) + (Sign() * Size(-48, -4));

    private (double, double) PowerOfAnySize(double x) => (x, Within(750) / Portable.Log(x));

    private (double, double) AlikeInSize()
    {
        double size = Size(-1060, 1023);
        return (Within(size), Within(size));
    }
}
