using static Metaheur.Problems.Formulas;

namespace Metaheur.Problems;

/// <summary>
/// F1 to F13 of Rashedi, Nezamabadi-pour and Saryazdi, "GSA: A Gravitational Search Algorithm". Those that BBOB also
/// uses are in <see cref="Formulas"/>.
/// </summary>
internal static class ClassicFunctions
{
    /// <summary>A function, and the limit that makes its domain [−limit, limit]ⁿ.</summary>
    public static (double Limit, Objective Formula) DefinitionOf(ClassicFunction function) =>
        function switch
        {
            ClassicFunction.Sphere => (100, Sphere),
            ClassicFunction.Schwefel222 => (10, Schwefel222),
            ClassicFunction.Schwefel12 => (100, Schwefel12),
            ClassicFunction.Schwefel221 => (100, Schwefel221),
            ClassicFunction.Rosenbrock => (30, Rosenbrock),
            ClassicFunction.Step => (100, Step),
            ClassicFunction.Quartic => (1.28, Quartic),
            ClassicFunction.Schwefel => (500, Schwefel),
            ClassicFunction.Rastrigin => (5.12, Rastrigin),
            ClassicFunction.Ackley => (32, Ackley),
            ClassicFunction.Griewank => (600, Griewank),
            ClassicFunction.Penalized1 => (50, Penalized1),
            _ => (50, Penalized2),
        };

    /// <summary>F2: Σ |xᵢ| + Π |xᵢ|.</summary>
    private static double Schwefel222(ReadOnlySpan<double> x) =>
        Sum(x, (x, i) => Math.Abs(x[i])) + Product(x, (x, i) => Math.Abs(x[i]));

    /// <summary>F3: Σ (x₁ + … + xᵢ)².</summary>
    private static double Schwefel12(ReadOnlySpan<double> x)
    {
        double partial = 0;
        double sum = 0;
        foreach (double value in x)
        {
            partial += value;
            sum += Square(partial);
        }
        return sum;
    }

    /// <summary>F4: max |xᵢ|.</summary>
    private static double Schwefel221(ReadOnlySpan<double> x)
    {
        double largest = 0;
        foreach (double value in x)
            largest = Math.Max(largest, Math.Abs(value));
        return largest;
    }

    /// <summary>F6: Σ ⌊xᵢ + 0.5⌋².</summary>
    private static double Step(ReadOnlySpan<double> x) => Sum(x, (x, i) => Square(Math.Floor(x[i] + 0.5)));

    /// <summary>F7: Σ i xᵢ⁴, plus noise on [0, 1).</summary>
    private static double Quartic(ReadOnlySpan<double> x) =>
        Sum(x, (x, i) => (i + 1) * Square(Square(x[i]))) + Rng.Hash(x);

    /// <summary>F10.</summary>
    private static double Ackley(ReadOnlySpan<double> x)
    {
        double rootMeanSquare = Math.Sqrt(Sphere(x) / x.Length);
        double meanCosine = Sum(x, (x, i) => Portable.CosPi(2 * x[i])) / x.Length;
        return 20 - (20 * Portable.Exp(-0.2 * rootMeanSquare)) + (Math.E - Portable.Exp(meanCosine));
    }

    /// <summary>F11.</summary>
    private static double Griewank(ReadOnlySpan<double> x)
    {
        double cosines = Product(x, (x, i) => Portable.Cos(x[i] / Math.Sqrt(i + 1)));
        return (Sphere(x) / 4000) + (1 - cosines);
    }

    /// <summary>F12. Its definition has y = 1 + (x + 1) / 4; Y is y − 1, which has the same sin² πy.</summary>
    private static double Penalized1(ReadOnlySpan<double> x)
    {
        static double Y(double x) => (x + 1) / 4;

        double first = 10 * SinPiSquared(Y(x[0]));
        double middle = Sum(x, (x, i) => Square(Y(x[i - 1])) * (1 + (10 * SinPiSquared(Y(x[i])))), from: 1);
        double last = Square(Y(x[^1]));
        double penalty = 100 * Excess(x, limit: 10, power: 4);
        return (Math.PI / x.Length * (first + middle + last)) + penalty;
    }

    /// <summary>F13.</summary>
    private static double Penalized2(ReadOnlySpan<double> x)
    {
        double first = SinPiSquared(3 * x[0]);
        double middle = Sum(x, (x, i) => Square(x[i - 1] - 1) * (1 + SinPiSquared(3 * x[i])), from: 1);
        double last = Square(x[^1] - 1) * (1 + SinPiSquared(2 * x[^1]));
        double penalty = 100 * Excess(x, limit: 5, power: 4);
        return (0.1 * (first + middle + last)) + penalty;
    }

    private static double SinPiSquared(double x) => Square(Portable.SinPi(x));
}
