namespace Metaheur.Optimizers;

/// <summary>The base vector, the number of differences added to it, and binomial or exponential crossover.</summary>
public enum DeStrategy
{
    Rand1bin,
    Rand1exp,
    Rand2bin,
    Rand2exp,
    Best1bin,
    Best1exp,
    Best2bin,
    Best2exp,
    CurrentToBest1bin,
    CurrentToBest1exp,
    RandToBest1bin,
    RandToBest1exp,
}

/// <summary>Storn and Price, "Differential Evolution: A Simple and Efficient Heuristic for Global Optimization over Continuous Spaces".</summary>
[Named("de", "Differential evolution, with the usual strategies")]
public sealed record DifferentialEvolution : Optimizer
{
    [Setting("Number of individuals", Min = 6, Max = 100_000)]
    public int Population { get; init; } = 50;

    [Setting("How a trial is made")]
    public DeStrategy Strategy { get; init; } = DeStrategy.Rand1bin;

    [Setting("F, the factor of each difference", Min = 0, Max = 2)]
    public double Weight { get; init; } = 0.5;

    [Setting("CR, the chance that a variable comes from the mutant", Min = 0, Max = 1)]
    public double CrossoverRate { get; init; } = 0.9;

    public override void Minimize(Search search)
    {
        double[][] x = search.StartPopulation(Population),
            trials = [.. x.Select(_ => new double[search.Dimension])];
        Cost[] costs = new Cost[Population],
            trialCosts = new Cost[Population];
        int[] best = new int[1],
            others = new int[Strategy is DeStrategy.Rand1bin or DeStrategy.Rand1exp ? 3 : 5];
        var crossing = new DeCrossover(search);
        search.Evaluate(x, costs);
        while (search.Running)
        {
            Cost.Rank(costs, best);
            for (int i = 0; i < Population; i++)
            {
                search.Random.Distinct(others, Population, except: i);
                Mutate(trials[i], x, i, best[0], others);
                crossing.Cross(trials[i], x[i], CrossoverRate, exponential: (int)Strategy % 2 == 1);
            }

            search.Evaluate(trials, trialCosts);
            for (int i = 0; i < Population; i++)
            {
                if (trialCosts[i] <= costs[i])
                    (x[i], trials[i], costs[i]) = (trials[i], x[i], trialCosts[i]);
            }
        }
    }

    private void Mutate(double[] mutant, double[][] x, int current, int best, int[] r)
    {
        var (start, plus, minus) = Strategy switch
        {
            DeStrategy.Rand1bin or DeStrategy.Rand1exp => (r[0], 0, 0),
            DeStrategy.Rand2bin or DeStrategy.Rand2exp => (r[0], r[3], r[4]),
            DeStrategy.Best1bin or DeStrategy.Best1exp => (best, 0, 0),
            DeStrategy.Best2bin or DeStrategy.Best2exp => (best, r[3], r[4]),
            DeStrategy.CurrentToBest1bin or DeStrategy.CurrentToBest1exp => (current, best, current),
            _ => (r[0], best, r[0]),
        };
        Vectors.AddDifference(mutant, x[start], Weight, x[r[1]], x[r[2]]);
        if (plus != minus)
            Vectors.AddDifference(mutant, mutant, Weight, x[plus], x[minus]);
    }
}
