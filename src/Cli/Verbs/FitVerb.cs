namespace Metaheur.Cli;

/// <summary>What fitting a curve and fitting a surface share: the method, the progress, the summary and the exit code.</summary>
internal abstract class FitVerb<TOptions, TFit> : Verb
    where TOptions : notnull, new()
    where TFit : ShapeFit
{
    private readonly Argument<string> file;
    private readonly SettingOptions shape,
        run,
        auto;
    private readonly Option<string> method,
        residuals;
    private readonly Option<string[]> assignments,
        outputs;
    private readonly Option<bool> json;
    private readonly Func<ParseResult, int> threads;
    private readonly Func<ParseResult, string[]> plugins;

    protected FitVerb(string name, string summary, string example, string aboutPoints)
        : base(name, summary, example)
    {
        file = Argument<string>("POINTS", aboutPoints);
        shape = new SettingOptions(Command, Setting.Of(new TOptions()));
        method = Option<string>(
            "--method",
            "NAME",
            "An optimiser, a fitting method, or a chain such as gsa+lm [default: auto]"
        );
        assignments = Option<string[]>("--set", "KEY=VALUE", "A setting of the method; repeatable");
        auto = new SettingOptions(Command, Setting.Of(new Auto()));
        run = new SettingOptions(Command, Setting.Of(new FitCommandSettings()));
        (threads, plugins) = (ThreadsOption(), PluginOption());
        outputs = Option<string[]>(
            "--output",
            "FILE",
            $"Save the shape by extension: .json .step .igs {(IsSurface ? ".stl" : ".dxf .svg")} .obj .csv, or .html for a report; repeatable",
            "-o"
        );
        residuals = Option<string>("--residuals", "FILE", "Save each point with its parameters and distance, as CSV");
        json = Option<bool>("--json", null, "Print the summary as one JSON object");
    }

    private static bool IsSurface => typeof(TFit) == typeof(SurfaceFit);

    protected abstract FitGoal GoalOf(TOptions options);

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
        TOptions options = shape.Apply(new TOptions(), parsed, catalog);
        FitCommandSettings command = run.Apply(new FitCommandSettings(), parsed, catalog);
        var recipe = OptimizerRecipe.Named(parsed.GetValue(method) ?? "auto", catalog);
        if (auto.Given(parsed).Any() && !recipe.Stages.Any(stage => stage is Auto))
            throw new InputException(
                $"--effort is for the method auto; give {recipe.Build().Name} a budget with --evaluations"
            );
        Optimizer optimizer = recipe.With(auto.Given(parsed)).With(Assignments(parsed.GetValue(assignments))).Build();
        FitSettings settings = command.Search with { Method = optimizer, Threads = threads(parsed) };

        (string input, string[] saved, string? table) = (
            parsed.GetRequiredValue(file),
            parsed.GetValue(outputs) ?? [],
            parsed.GetValue(residuals)
        );
        Array.ForEach(saved, path => FitFiles.CheckPath(path, IsSurface));
        OutputPaths.Check(table is null ? saved : [.. saved, table], [input]);

        PointFile read = terminal.ReadPoints(input, command.Reading.ToOptions(IsSurface));
        if (command.Sampling != Sampling.Auto && read is { Curve: null, Surface: null })
            throw new InputException("--sampling is for converting a JSON shape, and these are points");
        TFit fit = terminal.WithProgress("Fitting", show =>
            Fit(
                read,
                options,
                command.Sampling,
                settings with
                {
                    Progress = new Watcher(found => show(0, 0, Remark(GoalOf(options), found))),
                },
                terminal.Interrupted
            )
        );
        foreach (string path in saved)
            FitFiles.Save(
                fit,
                path,
                (LengthUnit)command.Units,
                input == "-" ? "fit" : Path.GetFileNameWithoutExtension(input)
            );
        if (table is not null)
            FitFiles.SaveResiduals(fit, table);
        if (GoalOf(options) == FitGoal.Noise)
            terminal.Say("With neither --tolerance nor --control-points, the size was chosen from the data's noise.");
        Summarize(
                fit,
                command.Sampling == Sampling.Auto ? optimizer.Name : $"{SettingText.Format(command.Sampling)} sampling"
            )
            .Print(terminal, parsed.GetValue(json));

        if (terminal.Interrupted.IsCancellationRequested)
        {
            terminal.Say("Interrupted; this is the best fit so far.");
            return ExitCode.Interrupted;
        }

        if (fit.Shortfall is not null)
            terminal.Say($"The tolerance is not met: {fit.Shortfall}.");
        return fit.Shortfall is null ? ExitCode.Done : ExitCode.ToleranceNotMet;
    }

    private static string Remark(FitGoal goal, Improvement found) =>
        goal switch
        {
            FitGoal.Size => $"error {Figure.Of(found.Value)}",
            FitGoal.Tolerance when found.Value < FitObjective.ToleranceMissed => $"{found.Value} control points",
            FitGoal.Tolerance => $"{Figure.Of(found.Value - FitObjective.ToleranceMissed, 2)} times the tolerance",
            _ => $"{found.Evaluations} evaluations",
        };

    private sealed class Watcher(Action<Improvement> show) : IProgress<Improvement>
    {
        public void Report(Improvement value) => show(value);
    }
}

/// <summary>The options of a fitting command that do not describe the shape.</summary>
internal sealed record FitCommandSettings
{
    [InlineSettings]
    public FitSettings Search { get; init; } = new();

    [InlineSettings]
    public ReadSettings Reading { get; init; } = new();

    [Setting("The unit that CAD files are labelled with; coordinates are not scaled")]
    public UnitName Units { get; init; }

    [Setting("How a JSON shape is sampled and refined when it is converted")]
    public Sampling Sampling { get; init; }
}

/// <summary><see cref="LengthUnit"/> as it is typed.</summary>
internal enum UnitName
{
    Mm = LengthUnit.Millimetre,
    M = LengthUnit.Metre,
    In = LengthUnit.Inch,
}
