namespace Metaheur.Optimizers;

/// <summary>
/// Builds an optimiser from a name, such as <c>gsa+lm</c>, and settings given as text. A plain key goes to
/// every stage that has it, and <c>gsa.population</c> to that stage alone.
/// </summary>
internal sealed record OptimizerRecipe(Catalog Catalog, Optimizer[] Stages)
{
    public CompositionSettings Composition { get; private init; } = new();

    /// <summary>Every setting once, under the key that reaches it alone.</summary>
    public IEnumerable<Setting> Settings => [.. IsChain ? QualifiedSettings : Setting.Of(Stages[0]), .. OwnSettings];

    /// <summary>Every key that may be set.</summary>
    public IEnumerable<string> Keys => SettingsByAnyKey.Select(setting => setting.Key).Distinct();

    private bool IsChain => Stages.Length > 1;

    /// <summary>Those of <see cref="Composition"/>, of which the share applies only to a chain.</summary>
    private IEnumerable<Setting> OwnSettings =>
        Setting.Of(Composition).Where(setting => IsChain || setting.Path[0].Name != nameof(Composition.Share));

    private IEnumerable<Setting> QualifiedSettings =>
        from stage in Stages
        from setting in Setting.Of(stage)
        select setting with
        {
            Key = $"{stage.Name}.{setting.Key}",
        };

    private IEnumerable<Setting> SettingsByAnyKey =>
        [.. Stages.SelectMany(Setting.Of), .. OwnSettings, .. QualifiedSettings];

    public static OptimizerRecipe Named(string name, Catalog catalog)
    {
        string[] names = name.Split('+', StringSplitOptions.TrimEntries);
        Optimizer Create(string stage) => (Optimizer)catalog.Create(typeof(Optimizer), stage, "optimizer");
        return new OptimizerRecipe(catalog, Array.ConvertAll(names, Create));
    }

    /// <summary>The setting of a key. <paramref name="otherKeys"/> are also suggested if there is none.</summary>
    public Setting Find(string key, params string[] otherKeys)
    {
        if (SettingsByAnyKey.FirstOrDefault(setting => setting.Key == key) is { } found)
            return found;

        // Keys with a dot are suggested only to someone who wrote one.
        IEnumerable<string> suggestions = Keys.Where(known => key.Contains('.') || !known.Contains('.'));
        throw Spelling.Unknown($"{Build().Name} setting", key, suggestions.Concat(otherKeys));
    }

    public OptimizerRecipe With(string key, string text)
    {
        if (Find(key).Path[0].DeclaringType == typeof(CompositionSettings))
            return this with { Composition = Setting.Apply(Composition, key, text, Catalog) };
        return this with { Stages = Array.ConvertAll(Stages, stage => Configure(stage, key, text)) };
    }

    public OptimizerRecipe With(IEnumerable<(string Key, string Value)> settings) =>
        settings.Aggregate(this, (recipe, pair) => recipe.With(pair.Key, pair.Value));

    public Optimizer Build()
    {
        // Chains nest to the right, so that each stage's share is of what the ones before it left.
        Optimizer built = Stages[^1];
        for (int i = Stages.Length - 2; i >= 0; i--)
            built = new Chain(Stages[i], built) { Share = Composition.Share };
        if (Composition.KnotsFirst)
            built = new KnotsThenWeights(built);
        if (Composition.Restart || Composition.RestartAfter is not null)
            built = new Restarts(built) { After = Composition.RestartAfter };
        return built;
    }

    /// <summary>The stage with the setting applied, or as it is if the key is not for it.</summary>
    private Optimizer Configure(Optimizer stage, string key, string text)
    {
        string prefix = stage.Name + ".";
        string plainKey = key.StartsWith(prefix, StringComparison.Ordinal) ? key[prefix.Length..] : key;
        bool hasIt = Setting.Of(stage).Any(setting => setting.Key == plainKey);
        return hasIt ? Setting.Apply(stage, plainKey, text, Catalog) : stage;
    }
}
