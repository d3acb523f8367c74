namespace Metaheur.Runner;

/// <summary>Turns an experiment file's [[problem]] tables into entries, and loads their points.</summary>
internal sealed class ProblemTables
{
    private readonly List<Unlabelled<(ProblemEntry Entry, ProblemSource Source)>> found = [];
    private readonly Dictionary<string, PointSet> inputs = [];
    private readonly string[] labels;
    private readonly Catalog catalog;
    private readonly string folder;

    public ProblemTables(IEnumerable<TomlTable> tables, Catalog catalog, string folder)
    {
        (this.catalog, this.folder) = (catalog, folder);
        foreach (TomlTable table in tables)
            Read(table);
        labels = Labels.Assign(found, "problem");
    }

    /// <summary>What was read from each file.</summary>
    public HashSet<string> Remarks { get; } = [];

    public int Count => found.Count;

    public IReadOnlyDictionary<string, PointSet> Inputs => inputs;

    /// <summary>The labels that a name stands for: itself, or all that grew from it as their stem.</summary>
    public string[] LabelsMatching(string name) =>
        labels.Where((label, i) => label == name || found[i].Stem == name).ToArray() is { Length: > 0 } matching
            ? matching
            : throw Spelling.Unknown("problem", name, found.Select(item => item.Stem).Union(labels.Take(50)));

    /// <summary>Builds each problem once, which proves its settings, and shows it to <paramref name="inspect"/> with its label.</summary>
    public ProblemEntry[] Check(Action<Problem, string> inspect) => [.. found.Zip(labels, (item, label) =>
            {
                Problem problem = TomlTable.Located(item.Place, () => Proven(item.Entry.Source));
                using var owned = problem as IDisposable;
                inspect(problem, label);
                return item.Entry.Entry with { Label = label, KnownOptimum = problem.KnownOptimum };
            })];

    private static Problem Proven(ProblemSource source)
    {
        Problem problem = source.Create();
        problem.Validate();
        return problem;
    }

    private void Read(TomlTable table)
    {
        string? label = table.TakeLabel();
        foreach (
            var (type, blank) in table.TakeTypes(name =>
                (ProblemSource)catalog.Create(typeof(ProblemSource), name, "problem type")
            )
        )
        {
            string[] defaults = Setting.Of(blank).Canonical();
            foreach (
                ProblemSource swept in Sweep.Expand(blank, table.Fields, TypeOf, (source, key, text) =>
                    Setting.Apply(source, key, text, catalog)
                )
            )
            {
                var (source, input) = TomlTable.Located(table.Place, () => WithPoints(swept));
                string[] settings = Setting.Of(source).Where(setting => !PointsSource.IsOrigin(setting)).Canonical();
                string[] code = source is CommandSource command ? command.ScriptHashes() : Plugins.BuildsOf(source);
                var entry = new ProblemEntry(
                    "",
                    type,
                    Setting.Of(source).ToTexts(),
                    input,
                    StableHash.Text(type, input, settings.Except(defaults)),
                    StableHash.Text(type, input, settings, code),
                    null
                );
                found.Add(
                    new((entry, source), label ?? source.Label ?? type, entry.Settings, entry.Fingerprint, table.Place)
                );
            }
            if (found.Count > Sweep.MostEntries)
                throw new InputException(
                    $"{table.Place}: the experiment has more than {Sweep.MostEntries} problems, which is the limit"
                );
        }
    }

    private static Type TypeOf(ProblemSource source, string key) =>
        Setting.Of(source).FirstOrDefault(setting => setting.Key == key)?.Type
        ?? throw Spelling.Unknown("key", key, [.. Setting.Of(source).Select(setting => setting.Key), "type", "label"]);

    private (ProblemSource Source, string? Input) WithPoints(ProblemSource source)
    {
        if (source is not PointsSource fitting)
            return (source is CommandSource command ? command with { Folder = folder } : source, null);
        PointSet points = (fitting = fitting.Load(folder, remark => Remarks.Add(remark))).Loaded!;
        string key = StableHash.OfBytes(Blobs.From(points));
        inputs.TryAdd(key, points);
        return (fitting with { Loaded = inputs[key] }, key);
    }
}
