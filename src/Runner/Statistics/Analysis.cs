namespace Metaheur.Runner;

/// <summary>
/// All that is concluded from a store. Runs are read a problem at a time, and only their scores are kept, so traces
/// never fill the memory.
/// </summary>
internal sealed class Analysis
{
    private const int MostListedFailures = 50;

    /// <summary><paramref name="visit"/> sees each problem's runs while they are in memory.</summary>
    public Analysis(ResultStore store, Action<Ranking, IGrouping<string, ScoredRun>[]>? visit = null)
    {
        Plan = store.Plan;
        Provenance = Provenance.Of(store);
        List<Ranking> rankings = [];
        foreach (ProblemGroup group in ProblemGroup.Of(Plan))
        {
            IGrouping<string, ScoredRun>[] runs = group.Runs(Plan, store);
            if (runs.Length == 0)
                continue;
            PointSet? points = group.Problems[0].Input is { } input ? store.ReadInput(input) : null;
            var ranking = new Ranking(group, runs, Plan, points);
            rankings.Add(ranking);
            visit?.Invoke(ranking, runs);
            Failures.AddRange(RunTally.FailuresOf(runs).Take(MostListedFailures - Failures.Count));
        }

        Rankings = [.. rankings];
        Overall = OverallRanking.Of(Plan.Optimizers.Select(entry => entry.Label), Rankings);
        Tally = new RunTally(
            Plan.RunCount,
            Stored: rankings.Sum(ranking => ranking.Tally.Stored),
            Failed: rankings.Sum(ranking => ranking.Tally.Failed),
            Failures.FirstOrDefault()
        );
    }

    public ExperimentPlan Plan { get; }

    public Provenance Provenance { get; }

    public Ranking[] Rankings { get; }

    public OverallRanking? Overall { get; }

    public Verdict Verdict => field ??= Verdict.Of(this);

    public RunTally Tally { get; }

    /// <summary>The first few failed runs, with their causes.</summary>
    public List<string> Failures { get; } = [];

    /// <summary>On how many problems an optimiser is significantly better than a rival, neither is, or worse.</summary>
    public (int Wins, int Ties, int Losses) Record(string optimizer, string rival)
    {
        (int Wins, int Ties, int Losses) record = default;
        foreach (Ranking ranking in Rankings)
        {
            int own = ranking.IndexOf(optimizer);
            int other = ranking.IndexOf(rival);
            if (own < 0 || other < 0)
                continue;
            if (ranking.Pairwise.Beats(own, other))
                record.Wins++;
            else if (ranking.Pairwise.Beats(other, own))
                record.Losses++;
            else
                record.Ties++;
        }

        return record;
    }
}
