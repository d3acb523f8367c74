using static Metaheur.Problems.Formulas;

namespace Metaheur.Problems;

/// <summary>F1 to F13 of the 2009 GSA paper, in order.</summary>
public enum ClassicFunction
{
    Sphere,
    Schwefel222,
    Schwefel12,
    Schwefel221,
    Rosenbrock,
    Step,

    /// <summary>Its uniform noise is a hash of the point, so that it stays a pure function.</summary>
    Quartic,

    /// <summary>Its optimum is near a corner already, so it is never shifted.</summary>
    Schwefel,
    Rastrigin,
    Ackley,
    Griewank,
    Penalized1,
    Penalized2,
}

[Named("classic", "The 13 functions of the 2009 GSA paper, optionally shifted")]
public sealed record Classic : ProblemSource
{
    [Setting("Which function")]
    public ClassicFunction Function { get; init; }

    [Setting("Number of variables", Min = 2, Max = 10_000)]
    public int Dimension { get; init; } = 30;

    [Setting(
        "Moves the optimum off centre, in each variable by up to this share of the half-range",
        Min = 0,
        Max = 0.9
    )]
    public double Shift { get; init; }

    public override string Label => $"{SettingText.Format(Function)}-d{Dimension}";

    public override Problem Create()
    {
        Setting.CheckRanges(this);
        var (limit, formula) = Definition;
        var random = new Rng(2009);
        double[] centre = [.. Enumerable.Range(0, Dimension).Select(_ => Shift * limit * random.Uniform(-1, 1))];
        bool isSchwefel = Function == ClassicFunction.Schwefel;
        return new Benchmark(
            Bounds.Cube(Dimension, -limit, limit),
            Shift == 0 || isSchwefel ? formula : BbobInstance.Compose([BbobInstance.Subtract(centre)], formula)
        )
        {
            KnownOptimum = isSchwefel ? -SchwefelDepth * Dimension : 0,
        };
    }

    private (double Limit, Objective Formula) Definition =>
        Function switch
        {
            ClassicFunction.Sphere => (100, Sphere),
            ClassicFunction.Schwefel222 => (10, z =>
                Sum(z, (z, i) => Math.Abs(z[i])) + Product(z, (z, i) => Math.Abs(z[i]))
            ),
            ClassicFunction.Schwefel12 => (100, SquaredPartialSums),
            ClassicFunction.Schwefel221 => (100, Largest),
            ClassicFunction.Rosenbrock => (30, Rosenbrock),
            ClassicFunction.Step => (100, z => Sum(z, (z, i) => Square(Math.Floor(z[i] + 0.5)))),
            ClassicFunction.Quartic => (1.28, z => Sum(z, (z, i) => (i + 1) * Square(Square(z[i]))) + Rng.Hash(z)),
            ClassicFunction.Schwefel => (500, Schwefel),
            ClassicFunction.Rastrigin => (5.12, Rastrigin),
            ClassicFunction.Ackley => (32, z =>
                20
                - (20 * Math.Exp(-0.2 * Math.Sqrt(Sphere(z) / z.Length)))
                + (Math.E - Math.Exp(Sum(z, (z, i) => double.CosPi(2 * z[i])) / z.Length))
            ),
            ClassicFunction.Griewank => (600, z =>
                (Sphere(z) / 4000) + (1 - Product(z, (z, i) => Math.Cos(z[i] / Math.Sqrt(i + 1))))
            ),
            ClassicFunction.Penalized1 => (50, Penalized1),
            _ => (50, Penalized2),
        };

    private static double Product(ReadOnlySpan<double> z, Term factor)
    {
        double product = 1;
        for (int i = 0; i < z.Length; i++)
            product *= factor(z, i);
        return product;
    }

    private static double SquaredPartialSums(ReadOnlySpan<double> z)
    {
        double partial = 0,
            sum = 0;
        foreach (double value in z)
            sum += Square(partial += value);
        return sum;
    }

    private static double Largest(ReadOnlySpan<double> z)
    {
        double largest = 0;
        foreach (double value in z)
            largest = Math.Max(largest, Math.Abs(value));
        return largest;
    }

    private static double Penalized1(ReadOnlySpan<double> z)
    {
        static double Y(double x) => (x + 1) / 4;
        double inner = Sum(z, (z, i) => Square(Y(z[i - 1])) * (1 + (10 * Square(double.SinPi(Y(z[i]))))), from: 1);
        return (Math.PI / z.Length * ((10 * Square(double.SinPi(Y(z[0])))) + inner + Square(Y(z[^1]))))
            + (100 * Excess(z, 10, 4));
    }

    private static double Penalized2(ReadOnlySpan<double> z)
    {
        double inner = Sum(z, (z, i) => Square(z[i - 1] - 1) * (1 + Square(double.SinPi(3 * z[i]))), from: 1);
        return (
                0.1
                * (Square(double.SinPi(3 * z[0])) + inner + (Square(z[^1] - 1) * (1 + Square(double.SinPi(2 * z[^1])))))
            ) + (100 * Excess(z, 5, 4));
    }
}
