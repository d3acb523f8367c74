namespace Metaheur.Optimizers;

public interface ICrossover
{
    /// <summary>Turns two parents into two children, in place. Genes lie in [0, 1], and are clamped to it afterwards.</summary>
    void Cross(Span<double> first, Span<double> second, Rng random);
}

/// <summary>Deb and Agrawal's simulated binary crossover, applied to each gene with a chance of a half.</summary>
[Named("sbx", "Simulated binary: children spread around their parents")]
public sealed record SimulatedBinaryCrossover : ICrossover
{
    [Setting("Distribution index; higher keeps children nearer their parents", Min = 0)]
    public double Eta { get; init; } = 15;

    public void Cross(Span<double> first, Span<double> second, Rng random)
    {
        for (int i = 0; i < first.Length; i++)
        {
            if (random.Chance(0.5))
                continue;
            double u = random.NextDouble(),
                spread = Math.Pow(u <= 0.5 ? 2 * u : 0.5 / (1 - u), 1 / (Eta + 1));
            double middle = 0.5 * (first[i] + second[i]),
                half = 0.5 * spread * (second[i] - first[i]) * (random.Chance(0.5) ? 1 : -1);
            (first[i], second[i]) = (middle - half, middle + half);
        }
    }
}

[Named("blend", "BLX: each gene uniform on its parents' interval, widened on both sides")]
public sealed record BlendCrossover : ICrossover
{
    [Setting("Widening on each side, as a share of the interval", Min = 0)]
    public double Alpha { get; init; } = 0.5;

    public void Cross(Span<double> first, Span<double> second, Rng random)
    {
        for (int i = 0; i < first.Length; i++)
        {
            double margin = Alpha * (second[i] - first[i]),
                from = first[i] - margin,
                to = second[i] + margin;
            (first[i], second[i]) = (random.Uniform(from, to), random.Uniform(from, to));
        }
    }
}

[Named("one-point", "Swap the genes after a random cut")]
public sealed record OnePointCrossover : ICrossover
{
    public void Cross(Span<double> first, Span<double> second, Rng random)
    {
        for (int i = 1 + random.Next(first.Length - 1); i < first.Length; i++)
            (first[i], second[i]) = (second[i], first[i]);
    }
}

[Named("uniform", "Swap each gene with a chance of a half")]
public sealed record UniformCrossover : ICrossover
{
    public void Cross(Span<double> first, Span<double> second, Rng random)
    {
        for (int i = 0; i < first.Length; i++)
        {
            if (random.Chance(0.5))
                (first[i], second[i]) = (second[i], first[i]);
        }
    }
}
