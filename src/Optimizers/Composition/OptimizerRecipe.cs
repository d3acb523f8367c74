namespace Metaheur.Optimizers;

/// <summary>
/// Builds an optimiser from a name, such as <c>gsa+lm</c>, and settings given as text. A plain key goes to
/// every stage that has it, and <c>gsa.population</c> to that stage alone.
/// </summary>
internal sealed record OptimizerRecipe(Catalog Catalog, Optimizer[] Stages)
{
    public CompositionSettings Composition { get; private init; } = new();

    /// <summary>Every setting once, under the key that reaches it alone.</summary>
    public IEnumerable<Setting> Settings => [.. Stages.Length == 1 ? Setting.Of(Stages[0]) : Qualified, .. OwnSettings];

    /// <summary>Every key that may be set.</summary>
    public IEnumerable<string> Keys => Reachable.Select(setting => setting.Key).Distinct();

    private IEnumerable<Setting> OwnSettings =>
        Setting
            .Of(Composition)
            .Where(setting => Stages.Length > 1 || setting.Path[0].Name != nameof(Composition.Share));

    private IEnumerable<Setting> Qualified =>
        Stages.SelectMany(stage =>
            Setting.Of(stage).Select(setting => setting with { Key = $"{stage.Name}.{setting.Key}" })
        );

    private IEnumerable<Setting> Reachable => [.. Stages.SelectMany(Setting.Of), .. OwnSettings, .. Qualified];

    public static OptimizerRecipe Named(string name, Catalog catalog) =>
        new(
            catalog,
            [
                .. name.Split('+', StringSplitOptions.TrimEntries)
                    .Select(stage => (Optimizer)catalog.Create(typeof(Optimizer), stage, "optimizer")),
            ]
        );

    /// <summary>The setting of a key. <paramref name="otherKeys"/> are also suggested if there is none.</summary>
    public Setting Find(string key, params string[] otherKeys) =>
        Reachable.FirstOrDefault(setting => setting.Key == key)
        ?? throw Spelling.Unknown(
            $"{Build().Name} setting",
            key,
            Keys.Where(known => key.Contains('.') || !known.Contains('.')).Concat(otherKeys)
        );

    public OptimizerRecipe With(string key, string text) =>
        Find(key).Path[0].DeclaringType == typeof(CompositionSettings)
            ? this with
            {
                Composition = Setting.Apply(Composition, key, text, Catalog),
            }
            : this with
            {
                Stages = [.. Stages.Select(stage => Configure(stage, key, text))],
            };

    public OptimizerRecipe With(IEnumerable<(string Key, string Value)> settings) =>
        settings.Aggregate(this, (recipe, pair) => recipe.With(pair.Key, pair.Value));

    public Optimizer Build()
    {
        Optimizer chain = Enumerable
            .Reverse(Stages)
            .Aggregate((rest, stage) => new Chain(stage, rest) { Share = Composition.Share });
        chain = Composition.KnotsFirst ? new KnotsThenWeights(chain) : chain;
        return Composition.Restart || Composition.RestartAfter is not null
            ? new Restarts(chain) { After = Composition.RestartAfter }
            : chain;
    }

    private Optimizer Configure(Optimizer stage, string key, string text)
    {
        string own = key.StartsWith(stage.Name + ".", StringComparison.Ordinal) ? key[(stage.Name.Length + 1)..] : key;
        return Setting.Of(stage).Any(setting => setting.Key == own) ? Setting.Apply(stage, own, text, Catalog) : stage;
    }
}

/// <summary>The keys that any optimiser takes beside its own.</summary>
internal sealed record CompositionSettings
{
    [Setting(
        "In a chain, the share of the remaining budget that each stage but the last may use",
        Min = 0.001,
        Max = 0.999
    )]
    public double Share { get; init; } = Chain.UsualShare;

    [Setting("Start again at random whenever the optimiser stops with budget left")]
    public bool Restart { get; init; }

    [Setting("Also restart after this many evaluations, for methods that never stop by themselves", Min = 1)]
    public long? RestartAfter { get; init; }

    [Setting("On a fit that varies both, search the knots first and then the weights")]
    public bool KnotsFirst { get; init; }
}
