using System.Text.RegularExpressions;

namespace Metaheur.Runner;

/// <summary>An experiment folder's report.html and figures/, from its store alone.</summary>
internal sealed partial class ExperimentReport
{
    public const string FileName = "report.html";

    /// <summary>Limits that keep the page to a few megabytes. The exports have everything.</summary>
    private const int MostDrawnSeries = 450,
        MostTableRows = 10_000,
        MostInMatrix = 30;

    private readonly ResultStore store;
    private readonly Palette palette;
    private readonly TargetCurves targets;
    private readonly Dictionary<Ranking, Drawing[]> drawings = [];
    private readonly Dictionary<string, Drawing> saved = [];
    private readonly HtmlPage page;

    public ExperimentReport(ResultStore store)
    {
        ExperimentPlan experiment = store.Plan;
        (this.store, palette, targets, page) = (
            store,
            new Palette(experiment),
            new TargetCurves(experiment.Evaluations),
            new HtmlPage(experiment.Name)
        );
        Analysis = new Analysis(store, Draw);
    }

    public Analysis Analysis { get; }

    public void Save(string path)
    {
        page.Text("p", Analysis.Verdict.Conclusion, "lead");
        if (Analysis.Tally.Failed > 0)
            page.Folded($"{Analysis.Tally.Failed} runs failed, and rank last", () =>
                page.Text("pre", string.Join('\n', Analysis.Failures))
            );
        if (Analysis.Rankings.Length > 0)
        {
            AddOverview();
            AddProblems();
        }

        AddRecipe();
        page.Save(path);
    }

    /// <summary>Writes the saved page's figures as files, and removes those of an earlier report.</summary>
    public void SaveFigures(string figuresFolder)
    {
        string folder = Directory.CreateDirectory(figuresFolder).FullName;
        foreach (
            string stale in Directory
                .GetFiles(folder)
                .Where(path =>
                    OurFigure().IsMatch(Path.GetFileName(path)) && !saved.ContainsKey(Path.GetFileName(path))
                )
        )
            File.Delete(stale);
        foreach (var (name, drawing) in saved)
            AtomicFile.WriteText(Path.Combine(folder, name), drawing.Svg);
    }

    [GeneratedRegex(
        @"^(all|\d{3}-[\w-]*)-(critical-difference|targets|by-evaluations|by-seconds|box-plot|best-fits|surface)\.svg$"
    )]
    private static partial Regex OurFigure();

    private void Draw(Ranking ranking, IGrouping<string, ScoredRun>[] runs)
    {
        targets.Add(ranking, runs);
        if (
            double.IsInfinity(ranking.Standings.Min(standing => standing.Best))
            || drawings.Keys.Append(ranking).Sum(drawn => drawn.Standings.Count + 3) > MostDrawnSeries
        )
            return;
        var plots = new RunPlots(ranking, runs, palette);
        drawings[ranking] =
        [
            plots.Convergence(bySeconds: false),
            plots.Convergence(bySeconds: true),
            plots.Boxes(),
            .. BestShapes(ranking, runs),
        ];
    }

    private IEnumerable<Drawing> BestShapes(Ranking ranking, IGrouping<string, ScoredRun>[] runs)
    {
        (string Optimizer, string Json)[] best =
        [
            .. from standing in ranking.Standings
            let fit = runs.Single(own => own.Key == standing.Optimizer).MinBy(run => run.Score).Record.Fit
            where fit is not null
            select (standing.Optimizer, fit.Shape),
        ];

        // A plug-in's fitting problem has shapes, but the store does not have its points.
        if (best.Length == 0 || ranking.Group.Problems[0].Input is null)
            yield break;
        PointSet points = store.ReadInput(ranking.Group.Problems[0].Input!);
        yield return ShapeJson.HoldsSurface(best[0].Json)
            ? SurfacePlots.Shaded(ShapeJson.ReadSurface(best[0].Json), points, side: 24) with
            {
                Caption = $"The best surface of {best[0].Optimizer}, with some of the points.",
            }
            : CurvePlots.Rivals(
                points,
                [.. best.Select(fit => (fit.Optimizer, ShapeJson.ReadCurve(fit.Json)))],
                palette,
                ranking.Group.Problems[0].Settings.GetValueOrDefault("y-of-x") == "true"
            );
    }

    private void Show(string stem, Drawing drawing) => page.Figure(saved[$"{stem}-{drawing.Name}.svg"] = drawing);

    private void AddOverview()
    {
        page.Text("h2", "Overview");
        if (Analysis.Overall is { ProblemCount: > 2 } overall && TextTable.Of(overall, Analysis) is var table)
        {
            page.Text("h3", table.Title).Table(table.Headings, table.Rows);
            if (overall.HasEnoughProblems)
                Show("all", RankDiagram.Draw(overall, palette));
        }

        Show("all", targets.Draw(palette));
        string[] names =
        [
            .. (Analysis.Overall?.Optimizers ?? [])
                .Union(Analysis.Rankings.SelectMany(ranking => ranking.Standings, (_, standing) => standing.Optimizer))
                .Take(MostInMatrix),
        ];
        if (names.Length < 2)
            return;
        page.Text("h3", "Wins, ties and losses")
            .Text(
                "p",
                "On how many problems the row is significantly better than the column, neither is, or the row is worse (Mann–Whitney with Holm's correction, at 5%).",
                "note"
            );
        page.Table(
            ["", .. names],
            names.Select(name =>
                names
                    .Select(rival =>
                        name != rival && Analysis.Record(name, rival) is var (wins, ties, losses)
                            ? $"{wins}/{ties}/{losses}"
                            : ""
                    )
                    .Prepend(name)
                    .ToArray()
            )
        );
    }

    private void AddProblems()
    {
        page.Text("h2", "Problems")
            .Text(
                "p",
                "Lower is better. The interval is a bootstrap interval of the median. p is Mann–Whitney's against the first row, with Holm's correction, and A12 is the chance that "
                    + "a run of the first row beats a run of this one. ERT is the expected number of evaluations until a success.",
                "note"
            );
        int rows = 0;
        foreach (
            var (index, ranking) in Analysis
                .Rankings.Index()
                .TakeWhile(item => (rows += item.Item.Standings.Count + 2) < MostTableRows || item.Index == 0)
        )
        {
            void Contents()
            {
                TextTable table = TextTable.Of(ranking, full: true);
                page.Table(table.Headings, table.Rows)
                    .Text(
                        "p",
                        $"Scores are the {ranking.Group.ScoreName ?? "best value"}, and a success is {Figure.Of(ranking.Goal, ranking.Goal == Ranking.Solved ? 1 : 4)} or less."
                            + (ranking.IsRace ? " Runs that succeed rank by their evaluations." : ""),
                        "note"
                    );
                foreach (Drawing drawing in drawings.GetValueOrDefault(ranking, []))
                    Show($"{index + 1:000}-{FileNames.Safe(ranking.Problem)}", drawing);
            }

            if (Analysis.Rankings.Length > 6)
            {
                page.Folded(ranking.Verdict.Conclusion, Contents);
                continue;
            }

            page.Text("h3", ranking.Problem).Text("p", ranking.Verdict.Conclusion);
            Contents();
        }

        if (drawings.Count < Analysis.Rankings.Length)
            page.Text(
                "p",
                $"To keep this page small, {drawings.Count} of the {Analysis.Rankings.Length} problems have figures{(rows >= MostTableRows ? ", and not all have tables" : "")}. `metaheur export` gives every figure's data.",
                "note"
            );
    }

    private void AddRecipe()
    {
        ExperimentPlan experiment = Analysis.Plan;
        static string Settings(OrderedDictionary<string, string> settings) =>
            string.Join(", ", settings.Select(pair => $"{pair.Key} = {pair.Value}"));
        string made = $"Made by {store.Meta("tool")}, on {store.Meta("machine")}.";
        page.Text("h2", "To run it again");
        if (experiment.Toml.Length == 0)
        {
            page.Text("p", $"{made} A C# program defined this experiment, so run that program again.");
        }
        else
        {
            page.Text(
                "p",
                $"{made} Save this as experiment.toml beside its files, and give `metaheur run experiment.toml`. "
                    + "results.db holds the points and every run's seed, for `metaheur replay`."
            );
            page.Text("pre", experiment.Toml);
        }

        page.Folded("Every setting, defaults included", () =>
            page.Text(
                "pre",
                string.Join(
                    '\n',
                    [
                        FormattableString.Invariant(
                            $"seed = {experiment.Seed}, runs = {experiment.Runs}, evaluations = {experiment.Evaluations}"
                        ),
                        .. experiment
                            .Optimizers.Take(500)
                            .Select(entry => $"{entry.Label} ({entry.Type}): {Settings(entry.Settings)}"),
                        .. experiment
                            .Problems.Take(500)
                            .Select(entry => $"{entry.Label} ({entry.Type}): {Settings(entry.Settings)}"),
                    ]
                )
            )
        );
    }
}
