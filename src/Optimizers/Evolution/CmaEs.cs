namespace Metaheur.Optimizers;

public enum RestartPolicy
{
    None,

    /// <summary>Double the population at each restart (Auger and Hansen).</summary>
    Ipop,

    /// <summary>Share the budget between doubling populations and small ones with random step sizes (Hansen).</summary>
    Bipop,
}

/// <summary>Hansen, "The CMA Evolution Strategy: A Tutorial". The update itself is in <see cref="CmaDistribution"/>.</summary>
[Named("cmaes", "Covariance matrix adaptation, with active update and restarts")]
public sealed record CmaEs : Optimizer
{
    [Setting("Points in a generation; by default 4 + 3 ln n", Min = 4, Max = 100_000)]
    public int? Population { get; init; }

    [Setting("The first step size, as a share of each variable's range", Min = 1e-12, Max = 1)]
    public double Sigma { get; init; } = 0.2;

    [Setting("Also learn from the worse half of each generation")]
    public bool Active { get; init; } = true;

    [Setting("What to do on converging")]
    public RestartPolicy RestartPolicy { get; init; } = RestartPolicy.Ipop;

    public override void Minimize(Search search)
    {
        int first = Population ?? UsualPopulation(search.Dimension),
            large = first;
        long spentLarge = 0,
            spentSmall = 0;
        Descend(search, search.StartPoint(), first, Sigma);
        while (search.Running && RestartPolicy != RestartPolicy.None)
        {
            long before = search.Remaining;
            if (RestartPolicy == RestartPolicy.Bipop && spentSmall < spentLarge)
            {
                double u = search.Random.NextDouble();
                Descend(
                    search,
                    search.RandomPoint(),
                    Math.Max(4, (int)(first * Math.Pow(0.5 * large / first, u * u))),
                    Sigma * Math.Pow(0.01, search.Random.NextDouble())
                );
                spentSmall += before - search.Remaining;
            }
            else
            {
                Descend(search, search.RandomPoint(), large = Math.Min(2 * large, Math.Max(first, 4096)), Sigma);
                spentLarge += before - search.Remaining;
            }
        }
    }

    internal static int UsualPopulation(int dimension) => 4 + (int)(3 * Math.Log(dimension));

    private void Descend(Search search, double[] start, int population, double sigma)
    {
        var box = new FoldedBox(search.Bounds);
        var distribution = new CmaDistribution(box.Unfold(start), sigma, population, Active);
        var watch = new Convergence(search.BestCost, 10 + (30 * search.Dimension / population));
        double[][] x = [.. Enumerable.Range(0, population).Select(_ => new double[search.Dimension])];
        var (costs, order) = (new Cost[population], new int[population]);
        do
        {
            for (int k = 0; k < population; k++)
                box.Fold(distribution.Sample(k, search.Random), x[k]);
            search.Evaluate(x, costs);
            Cost.Rank(costs, order);
        } while (
            search.Running
            && distribution.TryUpdate(order)
            && !watch.HasEnded(costs[order[0]], costs[order[population / 2]])
        );
    }
}
