namespace Metaheur.Cli;

internal sealed class CompareVerb : Verb
{
    private const string ProblemPrefix = "problem.";

    private readonly Argument<string?> points;
    private readonly Option<string> problem,
        dimension,
        optimizers,
        folder;
    private readonly Option<string[]> assignments;
    private readonly SettingOptions header,
        curve;
    private readonly Func<ParseResult, int> threads;
    private readonly Func<ParseResult, string[]> plugins;

    public CompareVerb()
        : base(
            "compare",
            "Compare optimisers on one problem, without an experiment file.",
            "airfoil.dat --optimizers gsa,ga,lm --control-points 12"
        )
    {
        points = Argument<string?>("POINTS", "A file of points to fit a curve to", ArgumentArity.ZeroOrOne);
        problem = Option<string>(
            "--problem",
            "TYPE:FUNCTION",
            "In place of points, a problem such as bbob:15, classic:rastrigin or design:spring"
        );
        dimension = Option<string>("--dimension", "N", "The problem's number of variables");
        optimizers = Option<string>(
            "--optimizers",
            "A,B,...",
            "The contestants [default: gsa,ga,lm for points, else gsa,ga,de,pso,cmaes]"
        );
        assignments = Option<string[]>(
            "--set",
            "KEY=VALUE",
            "A setting for every contestant that has it, NAME.KEY=VALUE for one, or problem.KEY=VALUE; repeatable"
        );
        header = new SettingOptions(Command, Setting.Of(new ExperimentHeader()));
        curve = new SettingOptions(Command, Setting.Of(new CurveSource()).Where(setting => setting.Path.Length > 1));
        folder = Option<string>("--out", "DIR", "The folder for results; by default results/ and the problem's name");
        (threads, plugins) = (ThreadsOption(), PluginOption());
    }

    protected override ExitCode Execute(ParseResult parsed, Terminal terminal)
    {
        ResultStore.Preload();
        Catalog catalog = Plugins.CatalogWith(plugins(parsed));
        string[] names = (
            parsed.GetValue(optimizers) ?? (parsed.GetValue(problem) is null ? "gsa,ga,lm" : "gsa,ga,de,pso,cmaes")
        ).Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        OptimizerRecipe[] recipes = [.. names.Select(name => OptimizerRecipe.Named(name, catalog))];
        if (recipes.Length == 0)
            throw new InputException("--optimizers needs at least one name; `metaheur list` shows them");
        var (name, keys) = (parsed.GetValue(points), parsed.GetValue(problem)) switch
        {
            ("-", null) => throw new InputException(
                "compare saves an experiment that names its points, so they must be in a file and not on standard input"
            ),
            ({ } file, null) => (
                Path.GetFileNameWithoutExtension(file),
                [("type", "curve"), ("points", Path.GetFullPath(file)), .. CurveKeys(parsed, file, recipes, terminal)]
            ),
            (null, { } named) => (
                named.Replace(':', '-'),
                named
                    .Split(':', 2)
                    .Zip(["type", "function"], (value, key) => (key, value))
                    .Concat(curve.Given(parsed))
                    .ToList()
            ),
            _ => throw new InputException("give either a file of points or --problem, such as --problem bbob:15"),
        };
        if (parsed.GetValue(dimension) is { } count)
            keys.Add(("dimension", count));
        keys.AddRange(
            Assignments(parsed.GetValue(assignments))
                .Where(IsForProblem)
                .Select(pair => (pair.Key[ProblemPrefix.Length..], pair.Value))
        );
        TomlWriter toml = new TomlWriter()
            .Fields([("name", name), .. header.Given(parsed)])
            .List("plugins", plugins(parsed))
            .Table("problem", keys);
        foreach (var (recipe, settings) in recipes.Zip(SettingsOf(recipes, parsed)))
            toml.Table("optimizer", [("type", recipe.Build().Name), .. settings]);

        string target = parsed.GetValue(folder) ?? Path.Combine("results", $"compare-{name}");
        var options = new RunOptions
        {
            Folder = target,
            Threads = threads(parsed),
            FolderLocked = () => AtomicFile.WriteText(Path.Combine(target, "compare.toml"), toml.ToString()),
        };
        return RunVerb.Run(ExperimentReader.Parse(toml.ToString(), file: null, folder: ""), options, terminal);
    }

    private static bool IsForProblem((string Key, string Value) pair) =>
        pair.Key.StartsWith(ProblemPrefix, StringComparison.Ordinal);

    /// <summary>The options given, and for those that the contestants need but were not given, a choice that is announced.</summary>
    private List<(string Key, string Value)> CurveKeys(
        ParseResult parsed,
        string file,
        OptimizerRecipe[] recipes,
        Terminal terminal
    )
    {
        CurveSource source = curve.Apply(new CurveSource(), parsed, recipes[0].Catalog);
        (PointFile read, CurveOptions options) = (
            PointFile.Read(file, source.Reading.ToOptions(forSurface: false)),
            source.Options
        );
        List<(string Key, string Value)> chosen = [];
        if (options is { ControlPoints: null, Tolerance: null } && !recipes.All(recipe => recipe.Build().ChoosesSize))
            chosen.Add(
                (
                    "control-points",
                    SettingText.Format(Math.Max(Math.Min(read.Points.Count / 3, 12), options.Degree + 3))!
                )
            );
        Vary[] wanted = [.. recipes.Select(recipe => recipe.Build().PreferredVary).OfType<Vary>().Distinct()];
        if (options is { Vary: null, Rational: false } && wanted is not ([] or [Vary.Knots]))
            chosen.Add(("vary", SettingText.Format(wanted is [var only] ? only : Vary.Both)!));
        if (chosen.Count > 0)
            terminal.Say($"Using {string.Join(" ", chosen.Select(pair => $"--{pair.Key} {pair.Value}"))}.");
        return [.. curve.Given(parsed), .. chosen];
    }

    private List<(string Key, string Value)>[] SettingsOf(OptimizerRecipe[] recipes, ParseResult parsed)
    {
        List<(string Key, string Value)>[] settings = [.. recipes.Select(_ => new List<(string, string)>())];
        foreach (var (key, value) in Assignments(parsed.GetValue(assignments)).Where(pair => !IsForProblem(pair)))
        {
            int[] takers = [.. Enumerable.Range(0, recipes.Length).Where(i => recipes[i].Keys.Contains(key))];
            foreach (
                int i in takers.Length > 0
                    ? takers
                    : throw Spelling.Unknown("setting", key, recipes.SelectMany(recipe => recipe.Keys).Distinct())
            )
            {
                recipes[i] = recipes[i].With(key, value);
                settings[i].Add((key, value));
            }
        }
        return settings;
    }
}
