namespace Metaheur.Runner;

/// <summary>The optimisers that have runs in an arena, best median first, and which of them differ.</summary>
internal sealed class Ranking
{
    /// <summary>COCO's final target: an error below it counts as solved.</summary>
    public const double Solved = 1e-8;

    /// <summary>With no known optimum and no target, a run succeeds within this share of the best that any run found.</summary>
    private const double NearBest = 0.01;

    public Ranking(Arena arena, IGrouping<string, ScoredRun>[] runs, double? target)
    {
        double best = runs.Min(group => group.Min(run => run.Score));
        (Arena, Goal, IsRace) = (
            arena,
            target ?? (arena.KnowsOptimum ? Solved : best + (NearBest * Math.Abs(best))),
            target is not null
        );
        long longest = runs.Max(group => group.Max(run => run.Record.Evaluations));
        Standings =
        [
            .. runs.Select(group => new Standing(group, Goal, run => Compared(run, longest)))
                .OrderBy(standing =>
                    (
                        Quantiles.Of(standing.Compared, 0.5),
                        standing.Failed,
                        Quantiles.Of(standing.Compared, 0.75),
                        -standing.SuccessRate,
                        standing.ExpectedRunningTime ?? double.MaxValue
                    )
                ),
        ];
        Duels = new Duels(Standings.Length, (a, b) =>
            RankTests.MannWhitney(Standings[a].Compared, Standings[b].Compared)
        );
    }

    public Arena Arena { get; }

    /// <summary>The score that counts as a success.</summary>
    public double Goal { get; }

    /// <summary>Whether runs stop at a target, and so those that reach it are compared by how soon.</summary>
    public bool IsRace { get; }

    public Standing[] Standings { get; }

    public Duels Duels { get; }

    /// <summary>Whether there are enough runs for even a clean sweep to be significant.</summary>
    public bool HasEnoughRuns =>
        Standings.Min(standing => standing.Scores.Length) is var runs
        && Duels.CouldTell(2 / SpanBasis.Binomial(2 * Math.Min(runs, 30), Math.Min(runs, 30)));

    public int IndexOf(string optimizer) => Array.FindIndex(Standings, standing => standing.Optimizer == optimizer);

    /// <summary>Scores count to nine digits, since rounding is not a difference in performance. In a race, a run that misses the target comes after the longest.</summary>
    private double Compared(ScoredRun run, long longest)
    {
        double score = double.Parse(
            run.Score.ToString("E8", CultureInfo.InvariantCulture),
            CultureInfo.InvariantCulture
        );
        return IsRace
                ? run.Reached(Goal)
                    ?? longest + 1 + Math.Log(Math.Max(score - Goal, double.Epsilon)) - Math.Log(double.Epsilon)
            : Arena.KnowsOptimum ? Math.Max(score, Solved)
            : score;
    }
}
