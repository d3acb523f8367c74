namespace Metaheur.Runner;

/// <summary>A table as the terminal and the report both show it. Its first column is text and the rest are figures.</summary>
internal sealed record TextTable(string Title, string[] Headings, string[][] Rows)
{
    public static TextTable Of(Ranking ranking, bool full)
    {
        (string Heading, bool Always, Func<Standing, int, string> Cell)[] columns =
        [
            ("optimizer", true, (standing, _) => standing.Optimizer),
            ("median", true, (standing, _) => ranking.Group.Show(standing.Median)),
            ("95% interval", false, (standing, _) =>
                standing.MedianInterval is var (low, high)
                    ? $"{ranking.Group.Show(low)} to {ranking.Group.Show(high)}"
                    : ""
            ),
            ("q1", true, (standing, _) => ranking.Group.Show(standing.LowerQuartile)),
            ("q3", true, (standing, _) => ranking.Group.Show(standing.UpperQuartile)),
            ("best", true, (standing, _) => ranking.Group.Show(standing.Best)),
            ("p vs first", true, (_, place) =>
                place == 0 || !ranking.HasEnoughRuns ? "" : Figure.Of(ranking.Pairwise[0, place].P, 2)
            ),
            ("A12", false, (_, place) => place == 0 ? "" : Figure.Fixed(ranking.Pairwise[0, place].Advantage, 2)),
            ("success", false, (standing, _) => Figure.Fixed(100 * standing.SuccessRate, 0) + "%"),
            ("ERT", false, (standing, _) => standing.ExpectedRunningTime is { } time ? Figure.Fixed(time, 0) : "never"),
            ("runs", true, (standing, _) =>
                standing.FailedRuns == 0
                    ? $"{standing.Scores.Count}"
                    : $"{standing.Scores.Count} ({standing.FailedRuns} failed)"
            ),
            ("evaluations", true, (standing, _) => Figure.Fixed(standing.Evaluations, 0)),
            ("seconds", true, (standing, _) => Figure.Of(standing.Seconds, 2)),
        ];
        columns = Array.FindAll(columns, column => column.Always || full);
        return new TextTable(
            ranking.Problem
                + (ranking.Group.ScoreName is { } name ? $": {name}" : "")
                + (ranking.IsRace ? " (runs that reach the target rank by their evaluations)" : ""),
            Array.ConvertAll(columns, column => column.Heading),
            [
                .. ranking.Standings.Select(
                    (standing, place) => Array.ConvertAll(columns, column => column.Cell(standing, place))
                ),
            ]
        );
    }

    public static TextTable Of(OverallRanking overall, Analysis analysis) =>
        new(
            $"Across {overall.ProblemCount} problems (Friedman p = {Figure.Of(overall.FriedmanP, 2)})",
            ["optimizer", "mean rank", "p vs first", "success", "failed runs", "seconds"],
            [
                .. overall.Optimizers.Select(
                    (name, place) =>
                    {
                        Standing[] standings =
                        [
                            .. analysis.Rankings.Select(ranking => ranking.Standings[ranking.IndexOf(name)]),
                        ];
                        return new[]
                        {
                            name,
                            Figure.Fixed(overall.MeanRanks[place], 2),
                            place == 0 || !overall.HasEnoughProblems ? "" : Figure.Of(overall.Pairwise[0, place].P, 2),
                            Figure.Fixed(100 * standings.Average(standing => standing.SuccessRate), 0) + "%",
                            $"{standings.Sum(standing => standing.FailedRuns)}",
                            Figure.Of(standings.Average(standing => standing.Seconds), 2),
                        };
                    }
                ),
            ]
        );
}
