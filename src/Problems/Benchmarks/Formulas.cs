namespace Metaheur.Problems;

/// <summary>What the benchmark suites have in common.</summary>
internal static class Formulas
{
    /// <summary>Minus the least value of <see cref="Schwefel"/>, for each variable.</summary>
    public const double SchwefelDepth = 418.9828872724339;

    /// <summary>Term i of a sum or a product over a point. Indices start at 0, where the papers' start at 1.</summary>
    public delegate double Term(ReadOnlySpan<double> z, int i);

    public static double Sum(ReadOnlySpan<double> z, Term term, int from = 0)
    {
        double sum = 0;
        for (int i = from; i < z.Length; i++)
            sum += term(z, i);
        return sum;
    }

    public static double Product(ReadOnlySpan<double> z, Term factor)
    {
        double product = 1;
        for (int i = 0; i < z.Length; i++)
            product *= factor(z, i);
        return product;
    }

    /// <summary>Σ zᵢ².</summary>
    public static double Sphere(ReadOnlySpan<double> z) => Vectors.Dot(z, z);

    /// <summary>Σ zᵢ² + 10 Σ (1 − cos 2πzᵢ).</summary>
    public static double Rastrigin(ReadOnlySpan<double> z) =>
        Sphere(z) + (10 * Sum(z, (z, i) => 1 - Portable.Cos(2 * Math.PI * z[i])));

    public static double Rosenbrock(ReadOnlySpan<double> z) => Sum(z, RosenbrockTerm, from: 1);

    /// <summary>100 (zᵢ₋₁² − zᵢ)² + (zᵢ₋₁ − 1)².</summary>
    public static double RosenbrockTerm(ReadOnlySpan<double> z, int i) =>
        (100 * Square(Square(z[i - 1]) - z[i])) + Square(z[i - 1] - 1);

    /// <summary>−Σ zᵢ sin √|zᵢ|.</summary>
    public static double Schwefel(ReadOnlySpan<double> z) =>
        -Sum(z, (z, i) => z[i] * Portable.Sin(Math.Sqrt(Math.Abs(z[i]))));

    /// <summary>The sum of a power of how far each variable is outside ±limit.</summary>
    public static double Excess(ReadOnlySpan<double> z, double limit, double power)
    {
        double sum = 0;
        foreach (double value in z)
        {
            if (Math.Abs(value) > limit)
                sum += Portable.Pow(Math.Abs(value) - limit, power);
        }
        return sum;
    }

    public static double Square(double value) => value * value;
}
