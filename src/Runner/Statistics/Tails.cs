namespace Metaheur.Runner;

/// <summary>
/// Upper tails of distributions. Math.NET's take exp and log from the platform, which would make an exported p-value
/// differ between systems in its last digits.
/// </summary>
internal static class Tails
{
    /// <summary>Beyond the shape itself. The slowest case, x = 1.5 at a shape of ½, needs about 60.</summary>
    private const int Terms = 200;

    /// <summary>
    /// The chance of at least so many successes, each of which has a chance strictly between 0 and 1.
    /// </summary>
    public static double Binomial(int successes, int trials, double chance)
    {
        // Each count is weighed against the likeliest, so nothing overflows, and the weights fade out both ways.
        int likeliest = (int)((trials + 1) * chance);
        double odds = chance / (1 - chance);
        double tail = 0;
        double total = 0;
        void Add(int count, double weight)
        {
            total += weight;
            tail += count >= successes ? weight : 0;
        }

        double above = 1;
        for (int count = likeliest; double.IsNormal(above); count++)
        {
            Add(count, above);
            above *= odds * (trials - count) / (count + 1);
        }

        double below = 1;
        for (int count = likeliest; double.IsNormal(below); count--)
        {
            below *= count / (odds * (trials - count + 1));
            Add(count - 1, below);
        }

        return tail / total;
    }

    /// <summary>
    /// The chance that χ² exceeds a value: the incomplete gamma function Q(freedoms / 2, value / 2). With one degree of
    /// freedom, it is the chance that a normal variable lies further than √value from zero.
    /// </summary>
    public static double ChiSquared(int freedoms, double value)
    {
        if (double.IsPositiveInfinity(value))
            return 0;

        double shape = freedoms / 2.0;
        double x = value / 2;
        double front = Portable.Exp((shape * Portable.Log(x)) - x - LogGamma(shape));
        return x < shape + 1 ? 1 - (front * LowerSeries(shape, x)) : front * UpperFraction(shape, x);
    }

    /// <summary>ln Γ of a whole or half number, from Γ(a + 1) = a Γ(a), Γ(1) = 1 and Γ(½) = √π.</summary>
    private static double LogGamma(double shape)
    {
        double sum = double.IsInteger(shape) ? 0 : Portable.Log(Math.PI) / 2;
        for (double factor = shape - 1; factor > 0; factor--)
            sum += Portable.Log(factor);
        return sum;
    }

    /// <summary>Σ xⁿ / (a (a + 1) … (a + n)), from its far end.</summary>
    private static double LowerSeries(double shape, double x)
    {
        double sum = 0;
        for (int n = Terms + (int)shape; n >= 0; n--)
            sum = (1 + (x * sum)) / (shape + n);
        return sum;
    }

    /// <summary>Legendre's 1 / (x + 1 − a − 1 (1 − a) / (x + 3 − a − 2 (2 − a) / …)), from its far end.</summary>
    private static double UpperFraction(double shape, double x)
    {
        double fraction = 0;
        for (int n = Terms + (int)shape; n >= 1; n--)
            fraction = 1 / (x + (2 * n) - 1 - shape - (n * (n - shape) * fraction));
        return fraction;
    }
}
