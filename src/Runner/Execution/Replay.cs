namespace Metaheur.Runner;

/// <summary>Does a stored run again, with its problem and optimiser rebuilt from what the store says of them.</summary>
internal sealed class Replay
{
    private readonly ResultStore store;
    private readonly Catalog catalog;

    /// <summary><paramref name="plugins"/>, if there are any, replace those that the runs were made with.</summary>
    public Replay(ResultStore store, string[] plugins)
    {
        this.store = store;
        catalog = Plugins.CatalogWith(plugins.Length > 0 ? plugins : store.Plan.Plugins);
    }

    /// <summary><paramref name="keep"/> is given a fitting run's shape.</summary>
    public RunRecord Run(Pairing pairing, RunRecord stored, Action<ShapeFit> keep, CancellationToken cancellation)
    {
        RequireRebuildable(pairing.Problem, "problem", stored);
        RequireRebuildable(pairing.Optimizer, "optimizer", stored);
        Problem problem = Rebuild(pairing.Problem);
        Optimizer optimizer = OptimizerDefinition.Rebuild(pairing.Optimizer, catalog);
        SearchOptions options = store.Plan.OptionsFor(pairing.Problem, stored.Run) with
        {
            Threads = Environment.ProcessorCount,
        };
        return new SingleRun(pairing.Key, stored.Run, problem, optimizer, options).Execute(cancellation, keep);
    }

    private void RequireRebuildable(IEntry entry, string noun, RunRecord stored)
    {
        if (entry.NeedsProgram)
        {
            throw new InputException(
                $"the {noun} '{entry.Label}' was made by a C# program, and only that can make it again; "
                    + $"there, call Solve with Seed = {stored.Seed} and Evaluations = {store.Plan.Evaluations}"
            );
        }
    }

    private Problem Rebuild(ProblemEntry entry)
    {
        var source = (ProblemSource)catalog.Create(typeof(ProblemSource), entry.Type, "problem type");
        foreach (var (key, text) in entry.Settings)
            source = Setting.Apply(source, key, text, catalog);
        return source switch
        {
            PointsSource fit => (fit with { Loaded = store.ReadInput(entry.Input!) }).Create(),
            CommandSource command => (command with { Folder = store.Plan.Folder }).Create(),
            _ => source.Create(),
        };
    }
}
