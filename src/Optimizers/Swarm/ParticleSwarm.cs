namespace Metaheur.Optimizers;

public enum SwarmTopology
{
    /// <summary>Each particle follows the best of all.</summary>
    Global,

    /// <summary>Each follows the best of itself and its two neighbours, which is slower and explores more.</summary>
    Ring,
}

/// <summary>Kennedy and Eberhart, "Particle Swarm Optimization", with the constriction of Clerc and Kennedy.</summary>
[Named("pso", "Particle swarm: particles are drawn to their own best points and their neighbours'")]
public sealed record ParticleSwarm : Optimizer
{
    [Setting("Number of particles", Min = 2, Max = 100_000)]
    public int Population { get; init; } = 40;

    [Setting("The share of its velocity that a particle keeps", Min = 0, Max = 1)]
    public double Inertia { get; init; } = 0.7298;

    [Setting("The pull towards a particle's own best point", Min = 0, Max = 4)]
    public double Cognitive { get; init; } = 1.49618;

    [Setting("The pull towards its neighbours' best point", Min = 0, Max = 4)]
    public double Social { get; init; } = 1.49618;

    [Setting("Who a particle's neighbours are")]
    public SwarmTopology Topology { get; init; } = SwarmTopology.Global;

    public override void Minimize(Search search)
    {
        (Bounds bounds, int n) = (search.Bounds, search.Dimension);
        double[][] x = search.StartPopulation(Population),
            bests = [.. x.Select(point => point.ToArray())];
        double[][] velocity =
        [
            .. x.Select(point => search.RandomPoint().Zip(point, (to, from) => (to - from) / 2).ToArray()),
        ];
        Cost[] costs = new Cost[Population],
            bestCosts = [.. x.Select(_ => Cost.Worst)];
        var (leader, chances) = (new int[1], new double[(((2 * n) + Lanes.Count - 1) / Lanes.Count) * Lanes.Count]);
        while (search.Running)
        {
            search.Evaluate(x, costs);
            for (int i = 0; i < Population; i++)
            {
                if (costs[i] > bestCosts[i])
                    continue;
                bestCosts[i] = costs[i];
                x[i].AsSpan().CopyTo(bests[i]);
            }

            Cost.Rank(bestCosts, leader);
            for (int i = 0; i < Population; i++)
            {
                search.Random.Fill(chances);
                Vectors.Scale(velocity[i], Inertia);
                Vectors.AddPull(velocity[i], Cognitive, chances, bests[i], x[i]);
                Vectors.AddPull(
                    velocity[i],
                    Social,
                    chances.AsSpan(n),
                    bests[Topology == SwarmTopology.Global ? leader[0] : BestNeighbour(i, bestCosts)],
                    x[i]
                );
                Vectors.AddScaled(x[i], 1, velocity[i]);

                // A particle that hits a wall bounces back, or the swarm would stick to it.
                for (int d = bounds.FirstOutside(x[i]); d < n; d++)
                    velocity[i][d] *= bounds.Contains(d, x[i][d]) ? 1 : -0.5;
            }
        }
    }

    private static int BestNeighbour(int i, Cost[] costs)
    {
        int left = (i + costs.Length - 1) % costs.Length,
            right = (i + 1) % costs.Length,
            better = costs[left] < costs[right] ? left : right;
        return costs[better] < costs[i] ? better : i;
    }
}
