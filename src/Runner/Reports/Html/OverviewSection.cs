namespace Metaheur.Runner;

/// <summary>What the report says of all the problems together.</summary>
internal sealed class OverviewSection(HtmlPage page, Analysis analysis, ReportFigures figures)
{
    private const int MostInMatrix = 30;

    public void Add()
    {
        page.Section("Overview");
        page.SideBySide(() =>
        {
            page.Together(AddRanks);
            if (analysis.Overall is { HasEnoughProblems: true } overall)
                figures.Show(page, "all", RankDiagram.Draw(overall, figures.Palette));
            if (analysis.Tally.Failed < analysis.Tally.Stored)
                figures.Show(page, "all", figures.Targets.Draw(figures.Palette));
            page.Together(AddWins);
        });
    }

    private void AddRanks()
    {
        if (analysis.Overall is not { ProblemCount: > 2 } overall)
            return;
        var table = TextTable.Of(overall, analysis);
        page.Caption(table.Title);
        page.Table(table.Headings, table.Rows);
    }

    private void AddWins()
    {
        IEnumerable<string> ranked = analysis.Overall?.Optimizers ?? [];
        IEnumerable<Standing> standings = analysis.Rankings.SelectMany(ranking => ranking.Standings);
        string[] names = [.. ranked.Union(standings.Select(standing => standing.Optimizer)).Take(MostInMatrix)];
        if (names.Length < 2)
            return;

        string[] Row(string name) => [name, .. names.Select(rival => WinsTiesAndLosses(name, rival))];
        page.Caption("Wins, ties and losses");
        page.Table(["", .. names], names.Select(Row));
        page.Note("On how many problems the row beats the column, neither wins, or the row loses.");
    }

    private string WinsTiesAndLosses(string optimizer, string rival)
    {
        if (optimizer == rival)
            return "";
        var (wins, ties, losses) = analysis.Record(optimizer, rival);
        return $"{wins}/{ties}/{losses}";
    }
}
