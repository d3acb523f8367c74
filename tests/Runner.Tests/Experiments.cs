namespace Metaheur.Runner.Tests;

internal static class Experiments
{
    public const string Titanium = """
        [[problem]]
        type = "curve"
        shape = "titanium"
        y-of-x = true
        control-points = 9

        """;

    public static string With(params string[] optimizers) =>
        "runs = 4\nevaluations = 200\n"
        + Titanium
        + string.Concat(optimizers.Select(optimizer => $"[[optimizer]]\ntype = {optimizer}\n"));

    public static Workbench Parse(string toml) => ExperimentReader.Parse(toml, "test.toml", "");

    /// <summary>Returns how many runs were made.</summary>
    public static long Run(Workbench bench, string folder, int threads = 2, Shard? shard = null)
    {
        using ResultStore store = ResultStore.OpenToWrite(folder);
        return new ExperimentRunner(bench, store, shard ?? Shard.Whole, threads).Run();
    }

    /// <summary>Everything about a folder's runs that must be reproducible.</summary>
    public static string[] Outcome(string folder)
    {
        using ResultStore store = ResultStore.OpenToRead(folder);
        Experiment experiment = store.ReadExperiment();
        return
        [
            .. from pairing in experiment.Pairings()
            from run in store.Runs(pairing, experiment.Runs)
            select $"{pairing.Optimizer.Label} {run.Run} {run.Seed} {run.Status} {run.Best} {run.Evaluations} {string.Join(' ', run.X)} {run.Failure}",
        ];
    }
}
