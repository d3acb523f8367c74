namespace Metaheur.Runner;

/// <summary>An experiment with what it takes to bring its entries to life: the catalogue, and the points by their keys.</summary>
internal sealed record Workbench(Experiment Experiment, Catalog Catalog, IReadOnlyDictionary<string, PointSet> Inputs)
{
    /// <summary>What was read from each file of points.</summary>
    public string[] Remarks { get; init; } = [];

    /// <summary>The experiment that a store holds. <paramref name="plugins"/> replace those that it was run with, if there are any.</summary>
    public static Workbench Of(ResultStore store, params string[] plugins)
    {
        Experiment experiment = store.ReadExperiment();
        return new Workbench(
            experiment,
            Plugins.CatalogWith(plugins.Length > 0 ? plugins : experiment.Plugins),
            store.ReadInputs(experiment)
        );
    }

    public Problem Build(ProblemEntry entry)
    {
        var source = (ProblemSource)Catalog.Create(typeof(ProblemSource), entry.Type, "problem type");
        source = entry.Settings.Aggregate(source, (built, setting) =>
            Setting.Apply(built, setting.Key, setting.Value, Catalog)
        );
        return source switch
        {
            PointsSource points => (points with { Loaded = Inputs[entry.Input!] }).Create(),
            CommandSource command => (command with { Folder = Experiment.Folder }).Create(),
            _ => source.Create(),
        };
    }

    public Optimizer Build(OptimizerEntry entry) =>
        entry
            .Settings.Aggregate(OptimizerRecipe.Named(entry.Type, Catalog), (recipe, setting) =>
                recipe.With(setting.Key, setting.Value)
            )
            .Build();
}
