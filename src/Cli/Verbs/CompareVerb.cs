namespace Metaheur.Cli;

/// <summary>Writes an experiment file from its options and runs that, so the file repeats the comparison.</summary>
internal sealed class CompareVerb : Verb
{
    private const string ProblemPrefix = "problem.";

    // The size of a curve when none is given. Both are empirical: a search that is quick and well determined.
    private const int UsualControlPoints = 12;
    private const int LeastPointsPerControlPoint = 3;

    private readonly Argument<string?> points;
    private readonly Option<string> problem;
    private readonly Option<string> dimension;
    private readonly Option<string> optimizers;
    private readonly Option<string> folder;
    private readonly Option<string[]> assignments;
    private readonly Option<bool> redoOld;
    private readonly SettingOptions header;
    private readonly SettingOptions curve;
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

        // The nested settings say how to read and fit the points. The rest say where they come from, as POINTS does.
        curve = new SettingOptions(Command, Setting.Of(new CurveSource()).Where(setting => setting.Path.Length > 1));
        folder = Option<string>("--out", "DIR", "The folder for results; by default results/ and the problem's name");
        redoOld = RedoOldOption();
        threads = ThreadsOption();
        plugins = PluginOption();
    }

    protected override ExitCode Execute(ParseResult parsed, Terminal terminal)
    {
        ResultStore.Preload();
        string[] pluginPaths = plugins(parsed);
        OptimizerRecipe[] recipes = Contestants(parsed, Plugins.CatalogWith(pluginPaths));
        var (name, problemKeys) = ProblemTable(parsed, recipes, terminal);
        TomlWriter writer = new TomlWriter()
            .Fields([("name", name), .. header.Given(parsed)])
            .List("plugins", pluginPaths)
            .Table("problem", [.. problemKeys, .. ExtraProblemKeys(parsed)]);
        foreach (List<(string Key, string Value)> table in OptimizerTables(recipes, parsed))
            writer.Table("optimizer", table);
        string toml = writer.ToString();

        string target = parsed.GetValue(folder) ?? Path.Combine("results", $"compare-{name}");
        var options = new RunOptions
        {
            Folder = target,
            Threads = threads(parsed),
            RedoOld = parsed.GetValue(redoOld),
            FolderLocked = () => AtomicFile.WriteText(Path.Combine(target, "compare.toml"), toml),
        };
        return RunVerb.Run(ExperimentReader.Parse(toml, file: null, folder: ""), options, terminal);
    }

    private static bool IsForProblem((string Key, string Value) pair) =>
        pair.Key.StartsWith(ProblemPrefix, StringComparison.Ordinal);

    /// <summary>A choice for each option that the contestants need and that was not given.</summary>
    private static List<(string Key, string Value)> Choices(CurveOptions options, int pointCount, Optimizer[] rivals)
    {
        List<(string Key, string Value)> chosen = [];
        if (options is { ControlPoints: null, Tolerance: null } && !rivals.All(rival => rival.ChoosesSize))
        {
            int supported = Math.Min(pointCount / LeastPointsPerControlPoint, UsualControlPoints);

            // Degree + 1 control points have no interior knot, so this leaves at least two to search.
            int size = Math.Max(supported, options.Degree + 3);
            chosen.Add(("control-points", SettingText.Format(size)!));
        }

        Vary[] wanted = [.. rivals.Select(rival => rival.PreferredVary).OfType<Vary>().Distinct()];
        bool knotsWillDo = wanted.All(vary => vary == Vary.Knots);
        if (options is { Vary: null, Rational: false } && !knotsWillDo)
            chosen.Add(("vary", SettingText.Format(wanted.Length == 1 ? wanted[0] : Vary.Both)!));
        return chosen;
    }

    private OptimizerRecipe[] Contestants(ParseResult parsed, Catalog catalog)
    {
        string usual = parsed.GetValue(problem) is null ? "gsa,ga,lm" : "gsa,ga,de,pso,cmaes";
        string list = parsed.GetValue(optimizers) ?? usual;
        string[] names = list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        if (names.Length == 0)
            throw new InputException("--optimizers needs at least one name; `metaheur list` shows them");
        return Array.ConvertAll(names, name => OptimizerRecipe.Named(name, catalog));
    }

    /// <summary>A name for the experiment, and the keys that say what its problem is.</summary>
    private (string Name, List<(string Key, string Value)> Keys) ProblemTable(
        ParseResult parsed,
        OptimizerRecipe[] recipes,
        Terminal terminal
    )
    {
        string? file = parsed.GetValue(points);
        string? named = parsed.GetValue(problem);
        if (file is not null && named is null)
            return (Path.GetFileNameWithoutExtension(file), CurveKeys(parsed, file, recipes, terminal));
        if (file is not null || named is null)
            throw new InputException("give either a file of points or --problem, such as --problem bbob:15");

        string[] parts = named.Split(':', 2);
        List<(string Key, string Value)> keys = [("type", parts[0])];
        if (parts.Length > 1)
            keys.Add(("function", parts[1]));
        keys.AddRange(curve.Given(parsed));
        return (named.Replace(':', '-'), keys);
    }

    /// <summary>The keys of a curve through a file's points. A choice made for the user is announced.</summary>
    private List<(string Key, string Value)> CurveKeys(
        ParseResult parsed,
        string file,
        OptimizerRecipe[] recipes,
        Terminal terminal
    )
    {
        if (file == "-")
        {
            throw new InputException(
                "compare saves an experiment that names its points, so they must be in a file and not on standard input"
            );
        }

        string fullPath = Path.GetFullPath(file);
        CurveSource source = curve.Apply(new CurveSource(), parsed, recipes[0].Catalog);
        PointFile read = PointFile.Read(file, source.Reading.ToOptions(forSurface: false));
        Optimizer[] rivals = Array.ConvertAll(recipes, recipe => recipe.Build());
        List<(string Key, string Value)> chosen = Choices(source.Options, read.Points.Count, rivals);
        if (chosen.Count > 0)
            terminal.Say($"Using {string.Join(" ", chosen.Select(pair => $"--{pair.Key} {pair.Value}"))}.");
        return [("type", "curve"), ("points", fullPath), .. curve.Given(parsed), .. chosen];
    }

    private IEnumerable<(string Key, string Value)> ExtraProblemKeys(ParseResult parsed)
    {
        if (parsed.GetValue(dimension) is { } count)
            yield return ("dimension", count);
        foreach (var (key, value) in Assignments(parsed.GetValue(assignments)).Where(IsForProblem))
            yield return (key[ProblemPrefix.Length..], value);
    }

    /// <summary>The keys of each contestant: its type, and each --set that it has a setting for.</summary>
    private List<(string Key, string Value)>[] OptimizerTables(OptimizerRecipe[] blanks, ParseResult parsed)
    {
        // Settings are applied on the way, since choosing a part brings the part's own keys.
        OptimizerRecipe[] recipes = [.. blanks];
        List<(string Key, string Value)>[] tables = Array.ConvertAll(recipes, recipe => new List<(string, string)>
        {
            ("type", recipe.Build().Name),
        });
        foreach (var (key, value) in Assignments(parsed.GetValue(assignments)).Where(pair => !IsForProblem(pair)))
        {
            int[] takers = [.. Enumerable.Range(0, recipes.Length).Where(i => recipes[i].Keys.Contains(key))];
            if (takers.Length == 0)
                throw Spelling.Unknown("setting", key, recipes.SelectMany(recipe => recipe.Keys).Distinct());
            foreach (int i in takers)
            {
                recipes[i] = recipes[i].With(key, value);
                tables[i].Add((key, value));
            }
        }

        return tables;
    }
}
