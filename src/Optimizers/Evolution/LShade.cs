namespace Metaheur.Optimizers;

/// <summary>
/// Tanabe and Fukunaga, "Improving the Search Performance of SHADE Using Linear Population Size Reduction".
/// It is differential evolution with three additions. Each trial draws its own F and CR from a history of those that
/// succeeded. Mutation heads for one of the best individuals, and may take its difference from an archive of replaced
/// parents. And the population shrinks linearly over the budget, by losing its worst.
/// </summary>
/// <remarks>
/// It departs from the paper in the archive: a newcomer to a full one overwrites a random member at once, and when the
/// archive shrinks it loses its last members, not random ones.
/// </remarks>
[Named("lshade", "Differential evolution that learns its settings from past successes and shrinks its population")]
public sealed record LShade : Optimizer
{
    /// <summary>A mutation involves four individuals.</summary>
    private const int FinalPopulation = 4;

    /// <summary>The paper's tuned value, as are the defaults of the settings.</summary>
    private const int IndividualsPerVariable = 18;

    /// <summary>The paper's population takes 660 MB with its trials and archive at this many variables.</summary>
    private const int MostVariablesAsInPaper = 1000;

    /// <summary>The population beyond that, which leaves a budget of any usual size many generations.</summary>
    internal const int PopulationForManyVariables = 100;

    /// <summary>A population of this many numbers, 8 MB, is not worth cutting down to the budget.</summary>
    private const long HarmlessNumbers = 1_000_000;

    /// <summary>With one leader alone, current-to-pbest would be the greedier current-to-best.</summary>
    private const int FewestLeaders = 2;

    [Setting(
        "The first number of individuals; by default 18 for each variable, or 100 beyond 1000 variables",
        Min = FinalPopulation,
        Max = 100_000
    )]
    public int? Population { get; init; }

    [Setting("How many generations' successful settings are remembered", Min = 1, Max = 1000)]
    public int Memory { get; init; } = 6;

    [Setting("The share of the best individuals that trials are drawn towards", Min = 0, Max = 1)]
    public double BestShare { get; init; } = 0.11;

    [Setting("The archive of replaced parents, as a multiple of the population", Min = 0, Max = 100)]
    public double ArchiveRate { get; init; } = 2.6;

    public override void Minimize(Search search)
    {
        Rng random = search.Random;
        int firstSize = FirstSize(search);
        var population = new DePopulation(search, firstSize);
        var archive = new ParentArchive((int)(ArchiveRate * firstSize), search.Dimension);
        var history = new SuccessHistory(Memory);
        var crossover = new DeCrossover(search.Bounds, random);
        var controls = new DeControls[firstSize];
        var bestFirst = new int[firstSize];

        while (search.Running)
        {
            int leaderCount = Math.Max(FewestLeaders, (int)Math.Round(BestShare * population.Size));
            Span<int> leaders = bestFirst.AsSpan(0, leaderCount);
            population.Rank(leaders);
            for (int i = 0; i < population.Size; i++)
            {
                controls[i] = history.Draw(random);
                Mutate(population, i, controls[i].F, leaders, archive, random);
                crossover.Cross(population.Trials[i], population.X[i], controls[i].Cr, exponential: false);
            }

            population.EvaluateTrials();
            LearnFromSuccesses(population, controls, history, archive, random);
            population.Select();

            double plannedSize = Math.Round(Interpolation.Lerp(firstSize, FinalPopulation, search.Progress));
            while (population.Size > plannedSize)
                population.RemoveWorst();
            archive.ShrinkTo((int)(ArchiveRate * population.Size));
        }
    }

    private int FirstSize(Search search)
    {
        int n = search.Dimension;
        int usual = n <= MostVariablesAsInPaper ? IndividualsPerVariable * n : PopulationForManyVariables;
        int size = Population ?? usual;

        // Individuals beyond the budget would never be evaluated.
        bool isLarge = (long)size * n > HarmlessNumbers;
        return isLarge ? (int)Math.Clamp(search.Remaining, FinalPopulation, size) : size;
    }

    /// <summary>current-to-pbest/1. It writes individual i's mutant in the place of its trial.</summary>
    private static void Mutate(
        DePopulation population,
        int i,
        double f,
        ReadOnlySpan<int> leaders,
        ParentArchive archive,
        Rng random
    )
    {
        double[][] x = population.X;
        int size = population.Size;

        // r1 is another individual. r2 is a third, or an archived parent.
        int r1 = DrawExcept(random, size, i, i);
        int r2 = DrawExcept(random, size + archive.Count, i, r1);
        double[] xR2 = r2 < size ? x[r2] : archive[r2 - size];
        int pbest = leaders[random.Next(leaders.Length)];

        double[] v = population.Trials[i];
        Vectors.AddDifference(v, x[i], f, x[pbest], x[i]); // v = x_i + F·(x_pbest − x_i)
        Vectors.AddDifference(v, v, f, x[r1], xR2); // v += F·(x_r1 − x_r2)
    }

    private static int DrawExcept(Rng random, int count, int taken, int alsoTaken)
    {
        int index = random.Next(count);
        while (index == taken || index == alsoTaken)
            index = random.Next(count);
        return index;
    }

    /// <summary>A success is a trial that is strictly better than its parent.</summary>
    private static void LearnFromSuccesses(
        DePopulation population,
        DeControls[] controls,
        SuccessHistory history,
        ParentArchive archive,
        Rng random
    )
    {
        for (int i = 0; i < population.Size; i++)
        {
            Cost parent = population.Costs[i];
            Cost trial = population.TrialCosts[i];
            if (trial < parent)
            {
                history.AddSuccess(controls[i], improvement: parent.Excess(trial));
                archive.Add(population.X[i], random);
            }
        }
        history.EndGeneration();
    }
}
