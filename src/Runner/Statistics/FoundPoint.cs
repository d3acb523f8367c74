namespace Metaheur.Runner;

/// <summary>A run's best point, kept after its problem's runs have left the memory.</summary>
internal sealed record FoundPoint(string Optimizer, ProblemEntry Problem, RunRecord Record)
{
    /// <summary>What the point scores, even if its run then failed.</summary>
    public double Score => new ScoredRun(Problem, Record).ScoreOf(Record.Best!.Value);

    public Mark Mark => new(Tier.Scored, Score);

    /// <summary>The best among some runs; null if none has a point.</summary>
    public static FoundPoint? BestOf(string optimizer, IEnumerable<ScoredRun> runs) =>
        runs.Where(run => run.Record.Best is not null).Select(run => Of(optimizer, run)).MinBy(found => found.Score);

    /// <summary>The trace and the shape are the bulk of a run, so they are dropped.</summary>
    private static FoundPoint Of(string optimizer, ScoredRun run)
    {
        FitRecord? measurements = run.Record.Fit is { } fit ? fit with { Shape = "" } : null;
        return new FoundPoint(optimizer, run.Problem, run.Record with { Trace = [], Fit = measurements });
    }
}
