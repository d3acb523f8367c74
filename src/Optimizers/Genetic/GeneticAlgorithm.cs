namespace Metaheur.Optimizers;

/// <summary>
/// A generational genetic algorithm with elitism, whose selection, crossover and mutation can each be swapped.
/// The best few individuals pass to the next generation as they are. Children take the other places: parents are
/// selected in pairs, each pair is crossed or merely copied, and then each gene may mutate.
/// </summary>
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
        ICrossover crossover = Crossover ?? UsualCrossover();
        double mutationRate = MutationRate ?? Math.Min(0.5, 1.0 / code.Length);
        var mutator = new GenomeMutator(Mutation ?? UsualMutation(), mutationRate);

        int eliteCount = Math.Min(Elites, Population - 1);
        int childCount = Population - eliteCount;
        var elites = new int[eliteCount];
        var parents = new int[childCount + (childCount % 2)];

        var current = new Generation(Population, code.Length);
        var next = new Generation(Population, code.Length);
        double[][] points = search.StartPopulation(Population);
        for (int i = 0; i < Population; i++)
            code.Encode(points[i], current.Genomes[i]);
        search.Evaluate(points, current.Costs);

        while (search.Running)
        {
            Cost.Rank(current.Costs, elites);
            CopyElites(current, elites, next);

            Selection.Choose(current.Costs, parents, random);
            Mate(current, parents, next.Genomes.AsSpan(eliteCount), crossover, random);
            for (int i = eliteCount; i < Population; i++)
            {
                mutator.Mutate(next.Genomes[i], random);
                code.Decode(next.Genomes[i], points[i]);
            }

            search.Evaluate(points.AsSpan(eliteCount), next.Costs.AsSpan(eliteCount));
            (current, next) = (next, current);
        }
    }

    private ICrossover UsualCrossover() =>
        Encoding == GeneEncoding.Bits ? new OnePointCrossover() : new SimulatedBinaryCrossover();

    private IMutation UsualMutation() => Encoding == GeneEncoding.Bits ? new FlipMutation() : new PolynomialMutation();

    /// <summary>The elites take the first places, and keep their costs.</summary>
    private static void CopyElites(Generation current, int[] elites, Generation next)
    {
        for (int i = 0; i < elites.Length; i++)
        {
            current.Genomes[elites[i]].CopyTo(next.Genomes[i].AsSpan());
            next.Costs[i] = current.Costs[elites[i]];
        }
    }

    /// <summary>Each two neighbours among the parents have two children.</summary>
    private void Mate(Generation current, int[] parents, Span<double[]> children, ICrossover crossover, Rng random)
    {
        for (int i = 0; i < parents.Length; i += 2)
        {
            Span<double> first = children[i];
            Span<double> second = children[i + 1];
            current.Genomes[parents[i]].CopyTo(first);
            current.Genomes[parents[i + 1]].CopyTo(second);
            if (random.Chance(CrossoverRate))
                crossover.Cross(first, second, random);
        }
    }

    private sealed class Generation(int size, int genomeLength)
    {
        /// <summary>The spare genome at the end takes the second child when an odd number is needed.</summary>
        public double[][] Genomes { get; } = JaggedArray.Zeros(size + 1, genomeLength);

        public Cost[] Costs { get; } = new Cost[size];
    }
}
