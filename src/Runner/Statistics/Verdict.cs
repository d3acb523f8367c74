namespace Metaheur.Runner;

/// <summary>
/// What the statistics allow one to say. A winner is named only if it significantly beats every other optimiser,
/// at 5% after Holm's correction, and by more than is negligible.
/// </summary>
public sealed class Verdict
{
    private Verdict(Judgement judgement, RunTally tally, bool isOfWholeExperiment)
    {
        Kind = tally switch
        {
            { Missing: > 0 } => VerdictKind.Incomplete,
            _ when tally.Failed == tally.Stored => VerdictKind.AllFailed,
            _ => judgement.Kind,
        };
        Winner = Kind == VerdictKind.Winner ? judgement.Contest!.Names[0] : null;
        if (Kind == VerdictKind.NoWinner && judgement.Contest!.Quickest is { } quickest)
            Quickest = judgement.Contest.Names[quickest];

        string missing = tally.Missing > 0 ? $" Only {tally.Stored} of {tally.Planned} runs are here." : "";
        string failed =
            tally.Failed > 0
                ? $" {tally.Failed} of {tally.Stored} runs failed; the first was {tally.FirstFailure}"
                : "";
        Headline = judgement.Headline;
        Conclusion = isOfWholeExperiment ? judgement.Text + missing : judgement.Text;
        Text = judgement.Text + missing + failed;
    }

    /// <summary>Whether there is a winner, and if not, why.</summary>
    public VerdictKind Kind { get; }

    /// <summary>The winner's label; null unless the kind is <see cref="VerdictKind.Winner"/>.</summary>
    public string? Winner { get; }

    /// <summary>
    /// Where several are level at the top, the label of the one that got there in significantly fewer evaluations than
    /// each of the others; else null.
    /// </summary>
    public string? Quickest { get; }

    /// <summary>The verdict in plain sentences, which tell of missing and failed runs. The words may change.</summary>
    public string Text { get; }

    /// <summary>The text without what the command and the report say in places of their own.</summary>
    internal string Conclusion { get; }

    /// <summary>The conclusion without the size of a win, or who was quicker.</summary>
    internal string Headline { get; }

    /// <summary>The same as <see cref="Text"/>.</summary>
    public override string ToString() => Text;

    internal static Verdict Of(Analysis analysis) =>
        new(Judgements.OnAll(analysis), analysis.Tally, isOfWholeExperiment: true);

    internal static Verdict Of(Ranking ranking) =>
        new(Judgements.OnOne(ranking), ranking.Tally, isOfWholeExperiment: false);
}
