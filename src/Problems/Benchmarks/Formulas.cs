namespace Metaheur.Problems;

/// <summary>What the benchmark suites have in common.</summary>
internal static class Formulas
{
    /// <summary>Minus the least value of <see cref="Schwefel"/>, for each variable.</summary>
    public const double SchwefelDepth = 418.9828872724339;

    public delegate double Term(ReadOnlySpan<double> z, int i);

    public static double Sum(ReadOnlySpan<double> z, Term term, int from = 0)
    {
        double sum = 0;
        for (int i = from; i < z.Length; i++)
            sum += term(z, i);
        return sum;
    }

    public static double Sphere(ReadOnlySpan<double> z) => Vectors.Dot(z, z);

    public static double Rastrigin(ReadOnlySpan<double> z) =>
        Sphere(z) + (10 * Sum(z, (z, i) => 1 - Math.Cos(2 * Math.PI * z[i])));

    public static double Rosenbrock(ReadOnlySpan<double> z) => Sum(z, Valley, from: 1);

    public static double Valley(ReadOnlySpan<double> z, int i) =>
        (100 * Square((z[i - 1] * z[i - 1]) - z[i])) + Square(z[i - 1] - 1);

    public static double Schwefel(ReadOnlySpan<double> z) =>
        -Sum(z, (z, i) => z[i] * Math.Sin(Math.Sqrt(Math.Abs(z[i]))));

    /// <summary>The sum of a power of how far each variable is outside ±limit.</summary>
    public static double Excess(ReadOnlySpan<double> z, double limit, double power)
    {
        double sum = 0;
        foreach (double value in z)
            sum += Math.Abs(value) > limit ? Math.Pow(Math.Abs(value) - limit, power) : 0;
        return sum;
    }

    public static double Square(double value) => value * value;
}
