namespace Metaheur.Runner;

/// <summary>How many runs were planned, are stored and failed. <paramref name="FirstFailure"/> gives a cause.</summary>
internal sealed record RunTally(long Planned, long Stored, long Failed, string? FirstFailure)
{
    public long Missing => Planned - Stored;

    public static RunTally Of(long planned, IGrouping<string, ScoredRun>[] runs)
    {
        long stored = runs.Sum(own => own.LongCount());
        long failed = runs.Sum(own => own.LongCount(run => run.HasFailed));
        return new RunTally(planned, stored, failed, FailuresOf(runs).FirstOrDefault());
    }

    /// <summary>A line for each failed run, with its cause.</summary>
    public static IEnumerable<string> FailuresOf(IGrouping<string, ScoredRun>[] runs) =>
        from own in runs
        from run in own
        where run.HasFailed
        select $"{run.NameOf(own.Key)}: {run.Record.Failure}";
}
