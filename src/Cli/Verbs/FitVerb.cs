namespace Metaheur.Cli;

/// <summary>
/// What fitting a curve and fitting a surface share: the method, the progress, the summary and the exit code.
/// </summary>
internal abstract class FitVerb<TOptions, TFit> : Verb
    where TOptions : notnull, new()
    where TFit : ShapeFit
{
    private readonly Argument<string> file;
    private readonly SettingOptions shapeOptions;
    private readonly SettingOptions autoOptions;
    private readonly SettingOptions commandOptions;
    private readonly Option<string> method;
    private readonly Option<string[]> assignments;
    private readonly Option<string[]> outputs;
    private readonly Option<string> residuals;
    private readonly Option<bool> json;
    private readonly Func<ParseResult, int> threads;
    private readonly Func<ParseResult, string[]> plugins;

    protected FitVerb(string name, string summary, string example, string aboutPoints)
        : base(name, summary, example)
    {
        file = Argument<string>("POINTS", aboutPoints);
        shapeOptions = new SettingOptions(Command, Setting.Of(new TOptions()));
        method = Option<string>(
            "--method",
            "NAME",
            "An optimiser, a fitting method, or a chain such as gsa+lm [default: auto]"
        );
        assignments = Option<string[]>("--set", "KEY=VALUE", "A setting of the method; repeatable");
        autoOptions = new SettingOptions(Command, Setting.Of(new Auto()));
        commandOptions = new SettingOptions(Command, Setting.Of(new FitCommandSettings()));
        threads = ThreadsOption();
        plugins = PluginOption();
        string extensions = IsSurface ? ".json .step .igs .stl .obj .csv" : ".json .step .igs .dxf .svg .obj .csv";
        outputs = Option<string[]>(
            "--output",
            "FILE",
            $"Save the shape by extension: {extensions}, or .html for a report; repeatable",
            "-o"
        );
        residuals = Option<string>("--residuals", "FILE", "Save each point with its parameters and distance, as CSV");
        json = Option<bool>("--json", null, "Print the summary as one JSON object");
    }

    private static bool IsSurface => typeof(TFit) == typeof(SurfaceFit);

    protected abstract TFit Fit(
        PointFile file,
        TOptions options,
        Sampling sampling,
        FitSettings settings,
        CancellationToken interrupted
    );

    protected abstract FitSummary Summarize(TFit fit, string method);

    protected sealed override ExitCode Execute(ParseResult parsed, Terminal terminal)
    {
        Catalog catalog = Plugins.CatalogWith(plugins(parsed));
        TOptions options = shapeOptions.Apply(new TOptions(), parsed, catalog);
        FitCommandSettings command = commandOptions.Apply(new FitCommandSettings(), parsed, catalog);
        Optimizer optimizer = ChosenMethod(parsed, catalog);
        FitSettings settings = command.Search with { Method = optimizer, Threads = threads(parsed) };
        FitPaths paths = CheckedPaths(parsed);

        PointFile read = terminal.ReadPoints(paths.Input, command.Reading.ToOptions(IsSurface));
        if (command.Sampling != Sampling.Auto && read is { Curve: null, Surface: null })
            throw new InputException("--sampling is for converting a JSON shape, and these are points");

        FitGoal goal = GoalOf(options);
        TFit fit = terminal.WithProgress("Fitting", show =>
        {
            var progress = new ImmediateProgress(found => show(0, 0, ProgressRemark(goal, found)));
            return Fit(read, options, command.Sampling, settings with { Progress = progress }, terminal.Interrupted);
        });
        Save(fit, paths, (LengthUnit)command.Units, [.. parsed.Tokens.Select(token => token.Value)]);

        if (goal == FitGoal.Noise && fit.WasCutShort)
            terminal.Say("The search was cut short, so the size may not be the one that suits the data's noise.");
        else if (goal == FitGoal.Noise)
            terminal.Say("With neither --tolerance nor --control-points, the size was chosen from the data's noise.");
        string methodName =
            command.Sampling == Sampling.Auto ? optimizer.Name : $"{SettingText.Format(command.Sampling)} sampling";
        Summarize(fit, methodName).Print(terminal, parsed.GetValue(json));
        return Conclude(fit, terminal);
    }

    /// <summary>Curves and surfaces ask for a size or a tolerance by the same keys.</summary>
    private static FitGoal GoalOf(TOptions options)
    {
        object? ValueOf(string key) => Setting.Of(options).Single(setting => setting.Key == key).Value;
        return FitObjective.GoalOf(ValueOf("control-points") is not null, (Tolerance?)ValueOf("tolerance"));
    }

    private Optimizer ChosenMethod(ParseResult parsed, Catalog catalog)
    {
        var recipe = OptimizerRecipe.Named(parsed.GetValue(method) ?? "auto", catalog);
        if (autoOptions.Given(parsed).Any() && !recipe.Stages.Any(stage => stage is Auto))
        {
            throw new InputException(
                $"--effort is for the method auto; give {recipe.Build().Name} a budget with --evaluations"
            );
        }
        return recipe.With(autoOptions.Given(parsed)).With(Assignments(parsed.GetValue(assignments))).Build();
    }

    private FitPaths CheckedPaths(ParseResult parsed)
    {
        var paths = new FitPaths(
            parsed.GetRequiredValue(file),
            parsed.GetValue(outputs) ?? [],
            parsed.GetValue(residuals)
        );
        foreach (string path in paths.Shapes)
            FitFiles.CheckPath(path, IsSurface);
        string[] written = paths.Residuals is null ? paths.Shapes : [.. paths.Shapes, paths.Residuals];
        OutputPaths.Check(written, [paths.Input]);
        return paths;
    }

    private static void Save(TFit fit, FitPaths paths, LengthUnit unit, string[] arguments)
    {
        string title = paths.Input == "-" ? "fit" : Path.GetFileNameWithoutExtension(paths.Input);
        foreach (string path in paths.Shapes)
            FitFiles.Save(fit, path, unit, title, arguments);
        if (paths.Residuals is not null)
            FitFiles.SaveResiduals(fit, paths.Residuals);
    }

    /// <summary>Chooses the exit code, and explains any but success.</summary>
    private static ExitCode Conclude(TFit fit, Terminal terminal)
    {
        foreach (string warning in fit.Warnings)
            terminal.Say($"Warning: {warning}.");
        if (terminal.Interrupted.IsCancellationRequested)
        {
            terminal.Say("Interrupted; this is the best fit so far.");
            return ExitCode.Interrupted;
        }
        if (fit.Shortfall is not null)
        {
            terminal.Say($"The tolerance is not met: {fit.Shortfall}.");
            return ExitCode.ToleranceNotMet;
        }
        return ExitCode.Done;
    }

    private static string ProgressRemark(FitGoal goal, Improvement found) =>
        goal switch
        {
            FitGoal.Size => $"error {NumberText.Of(found.Value)}",
            FitGoal.Tolerance when found.Value < FitObjective.ToleranceMissed => $"{found.Value} control points",
            FitGoal.Tolerance => $"{NumberText.Of(found.Value - FitObjective.ToleranceMissed, 2)} times the tolerance",
            _ => $"{found.Evaluations} evaluations",
        };

    private sealed record FitPaths(string Input, string[] Shapes, string? Residuals);

    /// <summary>Reports on the caller's thread, where <see cref="Progress{T}"/> would post to another.</summary>
    private sealed class ImmediateProgress(Action<Improvement> show) : IProgress<Improvement>
    {
        public void Report(Improvement value) => show(value);
    }
}
