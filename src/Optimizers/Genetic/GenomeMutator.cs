namespace Metaheur.Optimizers;

/// <summary>
/// Mutates each gene with a given chance. The gaps between mutated genes are then geometrically distributed, so
/// <see cref="Mutate"/> draws the gaps, which saves a random number for each gene.
/// </summary>
internal sealed class GenomeMutator(IMutation mutation, double rate)
{
    private readonly double logOfSurvival = Portable.Log(1 - rate);

    public void Mutate(Span<double> genome, Rng random)
    {
        // A double, since at a low rate a gap can be larger than any integer.
        double place = DrawGap(random);
        while (place < genome.Length)
        {
            int gene = (int)place;
            genome[gene] = mutation.Mutate(genome[gene], random);
            place += 1 + DrawGap(random);
        }
    }

    /// <summary>The plain version. A test checks that it and <see cref="Mutate"/> have one distribution.</summary>
    public void MutateGeneByGene(Span<double> genome, Rng random)
    {
        for (int gene = 0; gene < genome.Length; gene++)
        {
            if (random.Chance(rate))
                genome[gene] = mutation.Mutate(genome[gene], random);
        }
    }

    /// <summary>How many genes are spared before the next one mutates.</summary>
    private double DrawGap(Rng random)
    {
        if (logOfSurvival == 0)
            return double.PositiveInfinity;
        return Math.Floor(Portable.Log(1 - random.NextDouble()) / logOfSurvival);
    }
}
