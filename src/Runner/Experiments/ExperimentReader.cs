namespace Metaheur.Runner;

/// <summary>Reads an experiment file and checks all of it, so that nothing is found wrong once runs have started.</summary>
internal static class ExperimentReader
{
    public const long MostRuns = 10_000_000;

    private const int LargestFile = 4 << 20;

    public static Workbench Load(string path, params string[] plugins)
    {
        if (!File.Exists(path))
            throw new InputException($"{path}: no such file");
        if (new FileInfo(path).Length > LargestFile)
            throw new InputException($"{path}: is larger than {LargestFile >> 20} MB, which no experiment file is");
        try
        {
            return Parse(
                File.ReadAllText(path, new UTF8Encoding(false, throwOnInvalidBytes: true)),
                path,
                Path.GetDirectoryName(path) ?? "",
                plugins
            );
        }
        catch (DecoderFallbackException error)
        {
            throw new InputException($"{path}: is not UTF-8 text, which TOML requires; save it as UTF-8", error);
        }
    }

    /// <param name="toml">The text.</param>
    /// <param name="file">Its name in errors; null if it was generated, and its lines would mean nothing to the user.</param>
    /// <param name="folder">What relative paths start from.</param>
    /// <param name="plugins">Loaded beside those that the text names.</param>
    public static Workbench Parse(string toml, string? file, string folder, params string[] plugins)
    {
        List<TomlTable> tables = TomlTable.Parse(toml, file);
        plugins =
        [
            .. plugins
                .Concat(
                    tables[0].Take("plugins", field => field.OneOrMore.Select(path => Path.Combine(folder, path))) ?? []
                )
                .Select(Path.GetFullPath),
        ];
        Catalog catalog = Plugins.CatalogWith(plugins);
        var header = new ExperimentHeader { Name = Path.GetFileNameWithoutExtension(file) ?? "experiment" };
        foreach (TomlField field in tables[0].Fields)
            header = TomlTable.Located(field.Place, () =>
                Setting.Apply(header, field.Key, field.Single, catalog, "plugins")
            );
        if (tables.Skip(1).FirstOrDefault(table => table.Name is not ("problem" or "optimizer")) is { } stray)
            throw Spelling.Unknown("table", stray.Name, ["problem", "optimizer"]).At(stray.Place!);

        TomlTable[] Tables(string name) =>
            tables.Where(table => table.Name == name).ToArray() is { Length: > 0 } found
                ? found
                : throw new InputException($"{file}: has no [[{name}]]; add at least one");

        var problems = new ProblemTables(Tables("problem"), catalog, folder);
        var optimizers = new OptimizerTables(Tables("optimizer"), catalog, problems.LabelsMatching);
        double runs =
            (double)header.Runs * optimizers.Entries.Sum(entry => (long)(entry.Problems?.Count ?? problems.Count));
        if (runs > MostRuns)
            throw new InputException($"{file ?? "the experiment"} makes {runs:F0} runs; the limit is {MostRuns}");
        ProblemEntry[] entries = problems.Check(optimizers.CheckSuit);
        SearchOptions budget = header.Budget;
        var experiment = new Experiment(
            header.Name,
            header.Seed,
            header.Runs,
            budget.Evaluations,
            budget.Seconds,
            budget.Target,
            entries,
            optimizers.Entries,
            toml,
            Path.GetFullPath(Path.Combine(folder, ".")),
            plugins
        );
        return new Workbench(experiment, catalog, problems.Inputs) { Remarks = [.. problems.Remarks] };
    }
}

/// <summary>The keys at the top of an experiment file.</summary>
internal sealed record ExperimentHeader
{
    [Setting("The title of the report; by default the file's name")]
    public string Name { get; init; } = "";

    [Setting("The master seed")]
    public long Seed { get; init; } = 1;

    [Setting("Runs of each optimiser on each problem", Min = 1)]
    public int Runs { get; init; } = 25;

    [InlineSettings]
    public SearchOptions Budget { get; init; } = new();
}
