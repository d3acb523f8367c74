namespace Metaheur.Runner;

/// <summary>All that is concluded from a store. Runs are read an arena at a time, so memory does not grow with the experiment.</summary>
internal sealed class Analysis
{
    /// <summary><paramref name="visit"/> sees each arena's runs while they are in memory.</summary>
    public Analysis(ResultStore store, Action<Ranking, IGrouping<string, ScoredRun>[]>? visit = null)
    {
        Experiment = store.ReadExperiment();
        List<Ranking> rankings = [];
        foreach (Arena arena in Arena.Of(Experiment))
        {
            IGrouping<string, ScoredRun>[] runs = arena.Runs(Experiment, store);
            if (runs.Length == 0)
                continue;
            rankings.Add(new Ranking(arena, runs, Experiment.Target));
            visit?.Invoke(rankings[^1], runs);
            Failures.AddRange(
                runs.SelectMany(
                        group => group.Where(run => run.Record.Failure is not null),
                        (group, run) =>
                            $"{group.Key} on {run.Problem.Label}, run {run.Record.Run}: {run.Record.Failure}"
                    )
                    .Take(Math.Max(0, 50 - Failures.Count))
            );
        }

        Rankings = [.. rankings];
        Overall = Overall.Of(Experiment.Optimizers.Select(entry => entry.Label), Rankings);
    }

    public Experiment Experiment { get; }

    public Ranking[] Rankings { get; }

    public Overall? Overall { get; }

    /// <summary>The first few failed runs, with their causes.</summary>
    public List<string> Failures { get; } = [];

    public long Stored =>
        Rankings.SelectMany(ranking => ranking.Standings).Sum(standing => (long)standing.Scores.Length);

    public int Failed => Rankings.SelectMany(ranking => ranking.Standings).Sum(standing => standing.Failed);

    /// <summary>In how many arenas one optimiser is significantly better than another, in how many neither is, and in how many it is worse.</summary>
    public (int Wins, int Ties, int Losses) Record(string optimizer, string rival)
    {
        int[] outcomes =
        [
            .. from ranking in Rankings
            let a = ranking.IndexOf(optimizer)
            let b = ranking.IndexOf(rival)
            where a >= 0 && b >= 0
            select ranking.Duels.Beats(a, b) ? 1
            : ranking.Duels.Beats(b, a) ? -1
            : 0,
        ];
        return (
            outcomes.Count(outcome => outcome > 0),
            outcomes.Count(outcome => outcome == 0),
            outcomes.Count(outcome => outcome < 0)
        );
    }
}
