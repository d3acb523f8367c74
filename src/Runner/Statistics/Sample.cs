namespace Metaheur.Runner;

/// <summary>
/// An optimiser's results on one problem, as evidence. Runs that are all copies of one another count once, or once
/// for each instance, since repeating a method without randomness shows nothing new.
/// </summary>
internal sealed class Sample
{
    /// <summary>
    /// So many copies show that a result is a method's usual one even if it draws random numbers: were it otherwise
    /// in half the runs, they would occur by a chance of 1 in 32.
    /// </summary>
    private const int ConvincingCopies = 5;

    /// <param name="runs">All of its runs.</param>
    /// <param name="yardstick">The problem's.</param>
    /// <param name="isPure">Whether neither a clock nor an outside program could make two runs differ.</param>
    public Sample(IGrouping<string, ScoredRun> runs, Yardstick yardstick, bool isPure)
    {
        All = runs;
        ScoredRun[][] byInstance = [.. runs.GroupBy(run => run.Problem.Label).Select(own => own.ToArray())];
        int repeats = byInstance.Min(own => own.Length);
        bool hasNoRandomness = runs.All(run => run.Record.UsedRandomness == false);
        bool looksRepeatable = repeats > 1 && !runs.Any(run => run.HasFailed);
        bool mustRepeat = hasNoRandomness && (isPure || repeats > 1);

        IsRepeatable = (looksRepeatable || mustRepeat) && byInstance.All(AreCopies);
        Counted = IsRepeatable ? Array.ConvertAll(byInstance, own => own[0]) : [.. runs];
        IsFixed = IsRepeatable && Counted.Length == 1 && (mustRepeat || repeats >= ConvincingCopies);
        Marks = Array.ConvertAll(Counted, yardstick.MarkOf);
        Median = Mark.Median(Marks);
    }

    public IGrouping<string, ScoredRun> All { get; }

    /// <summary>The runs without their copies.</summary>
    public ScoredRun[] Counted { get; }

    /// <summary>One for each of <see cref="Counted"/>.</summary>
    public Mark[] Marks { get; }

    public Mark Median { get; }

    public bool IsRepeatable { get; }

    /// <summary>Whether its one result is the method's result, and not a draw from many.</summary>
    public bool IsFixed { get; }

    private static bool AreCopies(ScoredRun[] runs) => runs.All(run => AreCopies(runs[0], run));

    /// <summary>Random runs may well end alike, but not by the same steps.</summary>
    private static bool AreCopies(ScoredRun a, ScoredRun b)
    {
        static (long, double) Untimed(Improvement step) => (step.Evaluations, step.Value);

        return a.Score == b.Score
            && a.Record.X.SequenceEqual(b.Record.X)
            && a.Record.Trace.Select(Untimed).SequenceEqual(b.Record.Trace.Select(Untimed));
    }
}
