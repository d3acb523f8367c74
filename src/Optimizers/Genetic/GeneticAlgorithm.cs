namespace Metaheur.Optimizers;

/// <summary>A generational genetic algorithm with elitism, whose selection, crossover and mutation can each be swapped.</summary>
[Named("ga", "Genetic algorithm on real genes or bit strings, with swappable operators")]
public sealed record GeneticAlgorithm : Optimizer
{
    [Setting("Number of individuals", Min = 2, Max = 100_000)]
    public int Population { get; init; } = 20;

    [Setting("Best individuals that pass unchanged to the next generation", Min = 0)]
    public int Elites { get; init; } = 1;

    [Setting("A real gene for each variable, or a bit string")]
    public GeneEncoding Encoding { get; init; } = GeneEncoding.Real;

    [Setting("Length of a bit string, shared equally among the variables, from 2 to 52 bits each", Min = 1)]
    public int Genes { get; init; } = 200;

    [Setting("How parents are chosen")]
    public ISelection Selection { get; init; } = new TournamentSelection();

    [Setting("How parents are mixed; by default sbx for real genes and one-point for bits")]
    public ICrossover? Crossover { get; init; }

    [Setting("Chance that a pair of parents is crossed", Min = 0, Max = 1)]
    public double CrossoverRate { get; init; } = 0.9;

    [Setting("How a gene changes; by default polynomial for real genes and flip for bits")]
    public IMutation? Mutation { get; init; }

    [Setting(
        "Chance that a gene mutates; by default one over the number of genes, and at most a half",
        Min = 0,
        Max = 1
    )]
    public double? MutationRate { get; init; }

    public override void Minimize(Search search)
    {
        Rng random = search.Random;
        var code = new GeneticCode(search.Bounds, Encoding, Genes);
        ICrossover crossover = Crossover
            ?? (Encoding == GeneEncoding.Bits ? new OnePointCrossover() : new SimulatedBinaryCrossover());
        IMutation mutation = Mutation
            ?? (Encoding == GeneEncoding.Bits ? new FlipMutation() : new PolynomialMutation());
        double geneSurvival = Math.Log(1 - (MutationRate ?? Math.Min(0.5, 1.0 / code.Length)));
        int elites = Math.Min(Elites, Population - 1),
            births = Population - elites;

        // The spare genome at the end takes the second child when an odd number is needed.
        double[][] x = search.StartPopulation(Population);
        double[][] genomes = [.. x.Select(code.Encode), new double[code.Length]],
            next = [.. genomes.Select(_ => new double[code.Length])];
        Cost[] costs = new Cost[Population],
            nextCosts = new Cost[Population];
        int[] fittest = new int[elites],
            parents = new int[births + (births % 2)];
        search.Evaluate(x, costs);

        while (search.Running)
        {
            Cost.Rank(costs, fittest);
            for (int i = 0; i < elites; i++)
            {
                genomes[fittest[i]].CopyTo(next[i].AsSpan());
                nextCosts[i] = costs[fittest[i]];
            }
            Selection.Choose(costs, parents, random);
            for (int i = 0; i < parents.Length; i++)
            {
                genomes[parents[i]].CopyTo(next[elites + i].AsSpan());
                if (i % 2 == 1 && random.Chance(CrossoverRate))
                    crossover.Cross(next[elites + i - 1], next[elites + i], random);
            }
            for (int i = elites; i < Population; i++)
            {
                // The gaps between mutated genes are geometric, which saves a random number for each gene.
                for (double gene = Gap(); gene < code.Length; gene += 1 + Gap())
                    next[i][(int)gene] = mutation.Mutate(next[i][(int)gene], random);
                code.Decode(next[i], x[i]);
            }
            search.Evaluate(x.AsSpan(elites), nextCosts.AsSpan(elites));
            (genomes, next, costs, nextCosts) = (next, genomes, nextCosts, costs);
        }

        double Gap() =>
            geneSurvival == 0 ? double.PositiveInfinity : Math.Floor(Math.Log(1 - random.NextDouble()) / geneSurvival);
    }
}
