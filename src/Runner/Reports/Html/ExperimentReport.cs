using System.Text.RegularExpressions;

namespace Metaheur.Runner;

/// <summary>An experiment folder's report.html and figures/, from its store alone.</summary>
internal sealed partial class ExperimentReport
{
    public const string FileName = "report.html";

    // Limits that keep the page to a few megabytes. The exports have everything.
    private const int MostDrawnSeries = 450;
    private const int MostTableRows = 10_000;
    private const int MostInMatrix = 30;
    private const int MostListedEntries = 500;

    // What a problem counts for against those limits, beyond a series and a row for each optimiser. Rough guesses.
    private const int SeriesPerProblem = 3;
    private const int RowsPerProblem = 2;

    /// <summary>With more problems than this, each is folded under its verdict.</summary>
    private const int MostUnfolded = 6;

    /// <summary>
    /// A best surface is drawn with this many facets each way, which is coarse, as there may be many.
    /// </summary>
    private const int FacetsPerSide = 24;

    private readonly ResultStore store;
    private readonly Palette palette;
    private readonly TargetCurves targets;
    private readonly HtmlPage page;
    private readonly Dictionary<Ranking, Drawing[]> drawingsByProblem = [];
    private readonly Dictionary<string, Drawing> shownByFileName = [];
    private bool hasLeftOutFigures;

    public ExperimentReport(ResultStore store)
    {
        this.store = store;
        palette = new Palette(store.Plan);
        targets = new TargetCurves(store.Plan.Evaluations);
        page = new HtmlPage(store.Plan.Name);
        Analysis = new Analysis(store, DrawProblem);
    }

    public Analysis Analysis { get; }

    public void Save(string path)
    {
        page.Lead(Analysis.Verdict.Conclusion);
        if (Analysis.Tally.Failed > 0)
        {
            string failures = string.Join('\n', Analysis.Failures);
            page.Folded($"{Analysis.Tally.Failed} runs failed, and rank last", () => page.Preformatted(failures));
        }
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
        foreach (string path in Directory.GetFiles(folder))
        {
            string name = Path.GetFileName(path);
            if (OurFigure().IsMatch(name) && !shownByFileName.ContainsKey(name))
                File.Delete(path);
        }
        foreach (var (name, drawing) in shownByFileName)
            AtomicFile.WriteText(Path.Combine(folder, name), drawing.Svg);
    }

    /// <summary>The names that a report gives its figures. Any other file in the folder is the user's.</summary>
    [GeneratedRegex(
        @"^(all|\d{3}-[\w-]*)-(critical-difference|targets|by-evaluations|by-seconds|box-plot|best-fits|surface)\.svg$"
    )]
    private static partial Regex OurFigure();

    private static string SettingsLine(string label, string type, OrderedDictionary<string, string> settings) =>
        $"{label} ({type}): {string.Join(", ", settings.Select(pair => $"{pair.Key} = {pair.Value}"))}";

    /// <summary>
    /// Called by the analysis for each problem, as that is the only time that its traces are in memory.
    /// </summary>
    private void DrawProblem(Ranking ranking, IGrouping<string, ScoredRun>[] runs)
    {
        targets.Add(ranking, runs);
        bool allFailed = double.IsInfinity(ranking.Standings.Min(standing => standing.Best));
        int series = drawingsByProblem.Keys.Append(ranking).Sum(drawn => drawn.Standings.Count + SeriesPerProblem);
        if (allFailed)
            return;
        if (series > MostDrawnSeries)
        {
            hasLeftOutFigures = true;
            return;
        }

        var plots = new RunPlots(ranking, runs, palette);
        List<Drawing> drawings =
        [
            plots.Convergence(bySeconds: false),
            plots.Convergence(bySeconds: true),
            plots.Boxes(),
        ];
        if (DrawBestShapes(ranking, runs) is { } shapes)
            drawings.Add(shapes);
        drawingsByProblem[ranking] = [.. drawings];
    }

    /// <summary>Each optimiser's best curve, or the first-ranked one's best surface. Null for other problems.</summary>
    private Drawing? DrawBestShapes(Ranking ranking, IGrouping<string, ScoredRun>[] runs)
    {
        List<(string Optimizer, string Json)> best = [];
        foreach (Standing standing in ranking.Standings)
        {
            ScoredRun bestRun = runs.Single(own => own.Key == standing.Optimizer).MinBy(run => run.Score);
            if (bestRun.Record.Fit is { } fit)
                best.Add((standing.Optimizer, fit.Shape));
        }

        // A plug-in's fitting problem has shapes, but the store does not have its points.
        ProblemEntry problem = ranking.Group.Problems[0];
        if (best.Count == 0 || problem.Input is null)
            return null;
        PointSet points = store.ReadInput(problem.Input);
        if (ShapeJson.HoldsSurface(best[0].Json))
        {
            Drawing surface = ShadedSurface.Draw(ShapeJson.ReadSurface(best[0].Json), points, FacetsPerSide);
            return surface with { Caption = $"The best surface of {best[0].Optimizer}, with some of the points." };
        }

        (string, NurbsCurve)[] curves = [.. best.Select(fit => (fit.Optimizer, ShapeJson.ReadCurve(fit.Json)))];
        bool isFunction = problem.Settings.GetValueOrDefault("y-of-x") == "true";
        return CurvePlots.Rivals(points, curves, palette, isFunction);
    }

    private void Show(string stem, Drawing drawing)
    {
        shownByFileName[$"{stem}-{drawing.Name}.svg"] = drawing;
        page.Figure(drawing);
    }

    private void AddOverview()
    {
        page.Section("Overview");
        if (Analysis.Overall is { ProblemCount: > 2 } overall)
        {
            var table = TextTable.Of(overall, Analysis);
            page.Subsection(table.Title);
            page.Table(table.Headings, table.Rows);
            if (overall.HasEnoughProblems)
                Show("all", RankDiagram.Draw(overall, palette));
        }

        Show("all", targets.Draw(palette));
        AddWinMatrix();
    }

    private void AddWinMatrix()
    {
        IEnumerable<string> ranked = Analysis.Overall?.Optimizers ?? [];
        IEnumerable<Standing> standings = Analysis.Rankings.SelectMany(ranking => ranking.Standings);
        string[] names = [.. ranked.Union(standings.Select(standing => standing.Optimizer)).Take(MostInMatrix)];
        if (names.Length < 2)
            return;

        string[] Row(string name) => [name, .. names.Select(rival => WinsTiesAndLosses(name, rival))];
        page.Subsection("Wins, ties and losses");
        page.Note(
            "On how many problems the row is significantly better than the column, neither is, or the row is worse "
                + "(Mann–Whitney with Holm's correction, at 5%)."
        );
        page.Table(["", .. names], names.Select(Row));
    }

    private string WinsTiesAndLosses(string optimizer, string rival)
    {
        if (optimizer == rival)
            return "";
        var (wins, ties, losses) = Analysis.Record(optimizer, rival);
        return $"{wins}/{ties}/{losses}";
    }

    private void AddProblems()
    {
        page.Section("Problems");
        page.Note(
            "Lower is better. The interval is a bootstrap interval of the median. "
                + "p is Mann–Whitney's against the first row, with Holm's correction, "
                + "and A12 is the chance that a run of the first row beats a run of this one. "
                + "ERT is the expected number of evaluations until a success."
        );
        int rows = 0;
        foreach (var (index, ranking) in Analysis.Rankings.Index())
        {
            rows += ranking.Standings.Count + RowsPerProblem;
            if (rows >= MostTableRows && index > 0)
                break;
            AddProblem(ranking, number: index + 1);
        }

        if (hasLeftOutFigures || rows >= MostTableRows)
        {
            string figures = $"{drawingsByProblem.Count} of the {Analysis.Rankings.Length} problems have figures";
            string tables = rows >= MostTableRows ? ", and not all have tables" : "";
            page.Note($"To keep this page small, {figures}{tables}. `metaheur export` gives every figure's data.");
        }
    }

    private void AddProblem(Ranking ranking, int number)
    {
        if (Analysis.Rankings.Length > MostUnfolded)
        {
            page.Folded(ranking.Verdict.Conclusion, () => AddResults(ranking, number));
            return;
        }

        page.Subsection(ranking.Problem);
        page.Paragraph(ranking.Verdict.Conclusion);
        AddResults(ranking, number);
    }

    private void AddResults(Ranking ranking, int number)
    {
        var table = TextTable.Of(ranking, full: true);
        page.Table(table.Headings, table.Rows);

        string scores = ranking.Group.ScoreName ?? "best value";
        string goal =
            ranking.Goal == Ranking.Solved ? NumberText.Of(ranking.Goal, digits: 1) : NumberText.Of(ranking.Goal);
        string race = ranking.IsRace ? " Runs that succeed rank by their evaluations." : "";
        page.Note($"Scores are the {scores}, and a success is {goal} or less.{race}");
        foreach (Drawing drawing in drawingsByProblem.GetValueOrDefault(ranking, []))
            Show($"{number:000}-{FileNames.Safe(ranking.Problem)}", drawing);
    }

    private void AddRecipe()
    {
        string made = Provenance.Of(store).Text;
        page.Section("To run it again");
        if (Analysis.Plan.Toml.Length == 0)
        {
            page.Paragraph($"{made} A C# program defined this experiment, so run that program again.");
        }
        else
        {
            page.Paragraph(
                $"{made} Save this as experiment.toml beside its files, and give `metaheur run experiment.toml`. "
                    + "results.db holds the points and every run's seed, for `metaheur replay`."
            );
            page.Preformatted(Analysis.Plan.Toml);
        }

        page.Folded("Every setting, defaults included", () => page.Preformatted(string.Join('\n', SettingsLines())));
    }

    private IEnumerable<string> SettingsLines()
    {
        ExperimentPlan plan = Analysis.Plan;
        yield return FormattableString.Invariant(
            $"seed = {plan.Seed}, runs = {plan.Runs}, evaluations = {plan.Evaluations}"
        );
        foreach (OptimizerEntry optimizer in plan.Optimizers.Take(MostListedEntries))
            yield return SettingsLine(optimizer.Label, optimizer.Type, optimizer.Settings);
        foreach (ProblemEntry problem in plan.Problems.Take(MostListedEntries))
            yield return SettingsLine(problem.Label, problem.Type, problem.Settings);
    }
}
