namespace Metaheur.Runner;

/// <summary>
/// What the statistics allow one to say. A winner is named only if it significantly beats every other optimiser,
/// at 5% after Holm's correction.
/// </summary>
public sealed class Verdict
{
    /// <summary>The most names, or verdicts of single problems, that a sentence spells out.</summary>
    private const int MostListed = 4;

    private Verdict(Finding finding, RunTally tally, bool isOfWholeExperiment)
    {
        Kind = tally switch
        {
            { Missing: > 0 } => VerdictKind.Incomplete,
            _ when tally.Failed == tally.Stored => VerdictKind.AllFailed,
            _ => finding.Kind,
        };
        Winner = Kind == VerdictKind.Winner ? finding.Leader : null;

        string missing = tally.Missing > 0 ? $" Only {tally.Stored} of {tally.Planned} runs are here." : "";
        string failed =
            tally.Failed > 0
                ? $" {tally.Failed} of {tally.Stored} runs failed; the first was {tally.FirstFailure}"
                : "";
        Conclusion = isOfWholeExperiment ? finding.Text + missing : finding.Text;
        Text = finding.Text + missing + failed;
    }

    /// <summary>Whether there is a winner, and if not, why.</summary>
    public VerdictKind Kind { get; }

    /// <summary>The winner's label; null unless the kind is <see cref="VerdictKind.Winner"/>.</summary>
    public string? Winner { get; }

    /// <summary>The verdict in plain sentences, which tell of missing and failed runs. The words may change.</summary>
    public string Text { get; }

    /// <summary>The text without what the command and the report say in places of their own.</summary>
    internal string Conclusion { get; }

    /// <summary>The same as <see cref="Text"/>.</summary>
    public override string ToString() => Text;

    internal static Verdict Of(Analysis analysis) => new(OnAll(analysis), analysis.Tally, isOfWholeExperiment: true);

    internal static Verdict Of(Ranking ranking) => new(OnOne(ranking), ranking.Tally, isOfWholeExperiment: false);

    private static Finding OnAll(Analysis analysis)
    {
        Ranking[] rankings = analysis.Rankings;
        if (rankings.Length == 0)
            return new Finding(VerdictKind.Incomplete, "No run has finished yet.");
        if (rankings.Length == 1)
            return OnOne(rankings[0]);
        if (analysis.Overall is { HasEnoughProblems: true } overall)
            return Across(overall, analysis.Plan);

        VerdictKind kind = analysis.Overall is null ? VerdictKind.NoRivals : VerdictKind.TooFewProblems;
        if (rankings.Length <= MostListed)
            return new Finding(kind, string.Join(' ', rankings.Select(ranking => OnOne(ranking).Text)));
        string reason =
            kind == VerdictKind.NoRivals
                ? "no two optimisers share all the problems"
                : $"{rankings.Length} problems are too few to tell so many optimisers apart";
        return new Finding(kind, $"No overall winner can be named: {reason}.");
    }

    private static Finding Across(OverallRanking overall, ExperimentPlan plan)
    {
        Finding contest = Contest([.. overall.Optimizers], overall.Beats);
        string text =
            $"Across {overall.ProblemCount} problems, {contest.Text} "
            + "(Friedman, then Wilcoxon with Holm's correction, at 5%).";
        string[] leftOut = [.. plan.Optimizers.Select(entry => entry.Label).Except(overall.Optimizers)];
        if (leftOut.Length > 0)
            text += $" That leaves out {List(leftOut)}, which did not run on every problem.";
        return contest with { Text = text };
    }

    private static Finding OnOne(Ranking ranking)
    {
        Finding finding = ranking.Standings switch
        {
            _ when ranking.Tally.Failed == ranking.Tally.Stored => new(VerdictKind.AllFailed, "every run failed"),
            [var only] => new(
                VerdictKind.NoRivals,
                $"only {only.Optimizer} ran, with a median of {ranking.Group.Show(only.Median)}"
            ),
            _ when !ranking.HasEnoughRuns => new(
                VerdictKind.TooFewRuns,
                "there are too few runs to tell the optimisers apart"
            ),
            var all => Contest([.. all.Select(standing => standing.Optimizer)], ranking.Pairwise.Beats),
        };
        return finding with { Text = $"On {ranking.Problem}, {finding.Text}." };
    }

    /// <summary><paramref name="names"/> are in order, best first.</summary>
    private static Finding Contest(string[] names, Func<int, int, bool> beats)
    {
        string first = names[0];
        string[] beaten = [.. names.Where((_, place) => beats(0, place))];
        string[] unbeaten = [.. names[1..].Except(beaten)];
        if (unbeaten.Length == 0)
        {
            string rivals = beaten.Length == 1 ? beaten[0] : $"each of the other {beaten.Length}";
            return new Finding(VerdictKind.Winner, $"{first} is best: it beats {rivals}", first);
        }

        string text =
            beaten.Length == 0
                ? $"there is no winner: {first} ranks first, but is not significantly ahead of any other"
                : $"there is no single winner: {first} ranks first and beats {List(beaten)}, "
                    + $"but cannot be told from {List(unbeaten)}";
        return new Finding(VerdictKind.NoWinner, text);
    }

    private static string List(string[] names) =>
        names.Length switch
        {
            1 => names[0],
            > MostListed => $"{names.Length} others",
            _ => $"{string.Join(", ", names[..^1])} and {names[^1]}",
        };

    /// <summary>What the runs that are here show, before missing and failed ones are weighed.</summary>
    private sealed record Finding(VerdictKind Kind, string Text, string? Leader = null);
}
