namespace Metaheur.Runner;

/// <summary>What the statistics allow one to say, in plain sentences. A winner is named only if it significantly beats every other.</summary>
internal static class Verdict
{
    private const int MostListed = 4;

    public static string Of(Analysis analysis)
    {
        string verdict = analysis switch
        {
            { Rankings: [] } => "No run has finished yet.",
            { Rankings: [var only] } => Of(only),
            { Overall: { HasEnoughArenas: true } overall } =>
                $"Across {overall.Arenas} problems, {Contest(overall.Optimizers, overall.Beats)} (Friedman, then Wilcoxon with Holm's correction, at 5%).{LeftOut(analysis, overall)}",
            { Rankings.Length: <= MostListed } => string.Join(' ', analysis.Rankings.Select(Of)),
            _ =>
                $"No overall winner can be named: {(analysis.Overall is null ? "no two optimisers share all the problems" : $"{analysis.Rankings.Length} problems are too few to tell so many optimisers apart")}.",
        };
        return analysis.Stored < analysis.Experiment.RunCount
            ? $"{verdict} Only {analysis.Stored} of {analysis.Experiment.RunCount} runs are here."
            : verdict;
    }

    public static string Of(Ranking ranking) =>
        $"On {ranking.Arena.Label}, "
        + ranking.Standings switch
        {
            var all when all.All(standing => standing.Failed == standing.Scores.Length) => "every run failed.",
            [var only] => $"only {only.Optimizer} ran, with a median of {ranking.Arena.Show(only.Median)}.",
            _ when !ranking.HasEnoughRuns => "there are too few runs to tell the optimisers apart.",
            var all => Contest(Array.ConvertAll(all, standing => standing.Optimizer), ranking.Duels.Beats) + ".",
        };

    /// <summary><paramref name="names"/> are in order, best first.</summary>
    private static string Contest(string[] names, Func<int, int, bool> beats)
    {
        string[] level = [.. names.Where((_, i) => !beats(0, i))];
        return level.Length == 1
                ? $"{names[0]} is best: it beats {(names.Length == 2 ? names[1] : $"each of the other {names.Length - 1}")}"
            : level.Length == names.Length
                ? $"there is no winner: {names[0]} ranks first, but is not significantly ahead of any other"
            : $"there is no single winner: {names[0]} ranks first and beats {List([.. names.Except(level)])}, but cannot be told from {List(level[1..])}";
    }

    private static string LeftOut(Analysis analysis, Overall overall) =>
        analysis.Experiment.Optimizers.Select(entry => entry.Label).Except(overall.Optimizers).ToArray()
            is { Length: > 0 } others
            ? $" That leaves out {List(others)}, which did not run on every problem."
            : "";

    private static string List(string[] names) =>
        names.Length == 1 ? names[0]
        : names.Length > MostListed ? $"{names.Length} others"
        : $"{string.Join(", ", names[..^1])} and {names[^1]}";
}
