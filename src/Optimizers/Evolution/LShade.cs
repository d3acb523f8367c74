namespace Metaheur.Optimizers;

/// <summary>Tanabe and Fukunaga, "Improving the Search Performance of SHADE Using Linear Population Size Reduction".</summary>
[Named("lshade", "Differential evolution that learns its settings from past successes and shrinks its population")]
public sealed record LShade : Optimizer
{
    private const int FinalPopulation = 4;

    [Setting("The first number of individuals; by default 18 for each variable", Min = FinalPopulation, Max = 100_000)]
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
        int first = Population ?? (18 * search.Dimension),
            archived = 0,
            slot = 0;
        double[][] Blank(int count) => [.. Enumerable.Range(0, count).Select(_ => new double[search.Dimension])];
        double[][] x = search.StartPopulation(first),
            trials = Blank(first),
            archive = Blank(1 + (int)(ArchiveRate * first));
        var (costs, trialCosts, order, pair, crossing) = (
            new Cost[first],
            new Cost[first],
            new int[first],
            new int[1],
            new DeCrossover(search)
        );
        (double F, double Cr)[] used = new (double, double)[first],
            memory = [.. Enumerable.Repeat((0.5, 0.5), Memory)];
        search.Evaluate(x, costs);
        for (int size = first; search.Running; )
        {
            int leaders = Math.Max(2, (int)Math.Round(BestShare * size)),
                room = (int)(ArchiveRate * size);
            archived = Math.Min(archived, room);
            Cost.Rank(costs.AsSpan(0, size), order.AsSpan(0, leaders));
            for (int i = 0; i < size; i++)
            {
                used[i] = Draw(memory[random.Next(Memory)], random);
                random.Distinct(pair, size, except: i);
                int other;
                do other = random.Next(size + archived);
                while (other == i || other == pair[0]);
                Vectors.AddDifference(trials[i], x[i], used[i].F, x[order[random.Next(leaders)]], x[i]); // current-to-pbest/1
                Vectors.AddDifference(
                    trials[i],
                    trials[i],
                    used[i].F,
                    x[pair[0]],
                    other < size ? x[other] : archive[other - size]
                );
                crossing.Cross(trials[i], x[i], used[i].Cr);
            }

            search.Evaluate(trials.AsSpan(0, size), trialCosts);
            Double4 sums = Double4.Zero;
            for (int i = 0; i < size; i++)
            {
                if (trialCosts[i] < costs[i])
                {
                    sums +=
                        Vector256.Create(used[i].F * used[i].F, used[i].F, used[i].Cr * used[i].Cr, used[i].Cr)
                        * Math.Min(costs[i].Excess(trialCosts[i]), 1e300);
                    x[i].CopyTo(archive[archived < room ? archived++ : random.Next(Math.Max(room, 1))], 0);
                }

                if (trialCosts[i] <= costs[i])
                    (x[i], trials[i], costs[i]) = (trials[i], x[i], trialCosts[i]);
            }

            // Lehmer means, weighted by the gains. A rate that has only succeeded at zero stays there, which NaN marks.
            if (sums[1] > 0)
                (memory[slot], slot) = (
                    (sums[0] / sums[1], double.IsNaN(memory[slot].Cr) ? double.NaN : sums[2] / sums[3]),
                    (slot + 1) % Memory
                );
            while (size > Math.Round(double.Lerp(first, FinalPopulation, search.Progress)))
            {
                int worst = --size;
                for (int i = 0; i < size; i++)
                    worst = costs[i] > costs[worst] ? i : worst;
                (x[worst], costs[worst]) = (x[size], costs[size]);
            }
        }
    }

    private static (double F, double Cr) Draw((double F, double Cr) mean, Rng random)
    {
        double f;
        do f = mean.F + (0.1 * double.TanPi(random.NextDouble() - 0.5));
        while (!(f > 0));
        return (Math.Min(f, 1), double.IsNaN(mean.Cr) ? 0 : Math.Clamp(mean.Cr + (0.1 * random.Normal()), 0, 1));
    }
}
