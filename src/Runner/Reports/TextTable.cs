namespace Metaheur.Runner;

/// <summary>A table as the terminal and the report both show it. Its first column is text and the rest are figures.</summary>
internal sealed record TextTable(string Title, string[] Headings, string[][] Rows)
{
    public static TextTable Of(Ranking ranking, bool full)
    {
        (string Heading, bool Always, Func<Standing, int, string> Cell)[] columns =
        [
            ("optimizer", true, (standing, _) => standing.Optimizer),
            ("median", true, (standing, _) => ranking.Arena.Show(standing.Median)),
            ("95% interval", false, (standing, _) =>
                standing.Interval is var (low, high) ? $"{ranking.Arena.Show(low)} to {ranking.Arena.Show(high)}" : ""
            ),
            ("q1", true, (standing, _) => ranking.Arena.Show(standing.LowerQuartile)),
            ("q3", true, (standing, _) => ranking.Arena.Show(standing.UpperQuartile)),
            ("best", true, (standing, _) => ranking.Arena.Show(standing.Best)),
            ("p vs first", true, (_, place) =>
                place == 0 || !ranking.HasEnoughRuns ? "" : Figure.Of(ranking.Duels[0, place].P, 2)
            ),
            ("A12", false, (_, place) => place == 0 ? "" : Figure.Fixed(ranking.Duels[0, place].Advantage, 2)),
            ("success", false, (standing, _) => Figure.Fixed(100 * standing.SuccessRate, 0) + "%"),
            ("ERT", false, (standing, _) => standing.ExpectedRunningTime is { } time ? Figure.Fixed(time, 0) : "never"),
            ("runs", true, (standing, _) =>
                standing.Failed == 0
                    ? $"{standing.Scores.Length}"
                    : $"{standing.Scores.Length} ({standing.Failed} failed)"
            ),
            ("evaluations", true, (standing, _) => Figure.Fixed(standing.Evaluations, 0)),
            ("seconds", true, (standing, _) => Figure.Of(standing.Seconds, 2)),
        ];
        columns = Array.FindAll(columns, column => column.Always || full);
        return new TextTable(
            ranking.Arena.Label
                + (ranking.Arena.ScoreName is { } name ? $": {name}" : "")
                + (ranking.IsRace ? " (runs that reach the target rank by their evaluations)" : ""),
            Array.ConvertAll(columns, column => column.Heading),
            [
                .. ranking.Standings.Select(
                    (standing, place) => Array.ConvertAll(columns, column => column.Cell(standing, place))
                ),
            ]
        );
    }

    public static TextTable Of(Overall overall, Analysis analysis) =>
        new(
            $"Across {overall.Arenas} problems (Friedman p = {Figure.Of(overall.FriedmanP, 2)})",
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
                            place == 0 || !overall.HasEnoughArenas ? "" : Figure.Of(overall.Duels[0, place].P, 2),
                            Figure.Fixed(100 * standings.Average(standing => standing.SuccessRate), 0) + "%",
                            $"{standings.Sum(standing => standing.Failed)}",
                            Figure.Of(standings.Average(standing => standing.Seconds), 2),
                        };
                    }
                ),
            ]
        );
}
