namespace Metaheur.Runner;

/// <summary>Turns an experiment file's [[optimizer]] tables into entries.</summary>
internal sealed class OptimizerTables
{
    private readonly List<Unlabelled<(OptimizerEntry Entry, Optimizer Optimizer)>> found = [];

    /// <summary><paramref name="problemsNamed"/> gives the labels that a name in an entry's problems list stands for.</summary>
    public OptimizerTables(IEnumerable<TomlTable> tables, Catalog catalog, Func<string, string[]> problemsNamed)
    {
        foreach (TomlTable table in tables)
        {
            string? label = table.TakeLabel();
            HashSet<string>? problems = table.Take("problems", field =>
                field.OneOrMore.SelectMany(problemsNamed).ToHashSet()
            );
            foreach (var (_, blank) in table.TakeTypes(name => OptimizerRecipe.Named(name, catalog)))
            {
                foreach (
                    OptimizerRecipe recipe in Sweep.Expand(
                        blank,
                        table.Fields,
                        (recipe, key) => recipe.Find(key, "type", "label", "problems").Type,
                        (recipe, key, text) => recipe.With(key, text)
                    )
                )
                    Add(recipe, label, problems, table.Place);
            }
        }
        Entries =
        [
            .. found.Zip(Labels.Assign(found, "optimizer"), (item, label) => item.Entry.Entry with { Label = label }),
        ];
    }

    public OptimizerEntry[] Entries { get; }

    /// <summary>Refuses a problem that some optimiser is for but cannot work on, or that none is for.</summary>
    public void CheckSuit(Problem problem, string label)
    {
        var meant = found.Zip(Entries).Where(pair => pair.Second.Problems?.Contains(label) ?? true).ToArray();
        if (meant.Length == 0)
            throw new InputException(
                $"no optimizer is for the problem '{label}'; add it to a problems list, or remove it"
            );
        foreach (var (item, entry) in meant)
        {
            if (item.Entry.Optimizer.WhyUnsuitable(problem) is not { } reason)
                continue;
            string refusal = $"{entry.Label} does not apply to {label}: {reason}";
            throw new InputException(
                item.Place is null
                    ? refusal
                    : $"{item.Place}: {refusal}. To limit it to some problems, add problems = [\"LABEL\"]"
            );
        }
    }

    private void Add(OptimizerRecipe recipe, string? label, HashSet<string>? problems, string? place)
    {
        Optimizer optimizer = recipe.Build();
        var entry = new OptimizerEntry(
            "",
            optimizer.Name,
            recipe.Settings.ToTexts(),
            StableHash.Text(optimizer.Name, recipe.Settings.Canonical(), Plugins.BuildsOf(recipe.Stages)),
            problems
        );
        found.Add(new((entry, optimizer), label ?? entry.Type, entry.Settings, entry.Fingerprint, place));
        if (found.Count > Sweep.MostEntries)
            throw new InputException(
                $"{place}: the experiment has more than {Sweep.MostEntries} optimizers, which is the limit"
            );
    }
}
