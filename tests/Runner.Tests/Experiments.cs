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

    /// <summary>An experiment with a small budget, and nothing in it yet.</summary>
    public static Experiment Small => new("test") { Runs = 4, Evaluations = 200 };

    public static string With(params string[] optimizers) =>
        "runs = 4\nevaluations = 200\n"
        + Titanium
        + string.Concat(optimizers.Select(optimizer => $"[[optimizer]]\ntype = {optimizer}\n"));

    public static Experiment Parse(string toml) => ExperimentReader.Parse(toml, "test.toml", "");

    public static double Sphere(ReadOnlySpan<double> x) => (x[0] * x[0]) + (x[1] * x[1]);

    public static Problem OnSquare(Objective objective) => Problem.From(Bounds.Cube(2, -5, 5), objective);

    /// <summary>Returns how many runs were made.</summary>
    public static long Run(Experiment experiment, string folder, int threads = 2)
    {
        using Results results = experiment.Run(new RunOptions { Folder = folder, Threads = threads });
        return results.NewRuns;
    }

    /// <summary>Everything about a folder's runs that must be reproducible.</summary>
    public static string[] Outcome(string folder)
    {
        using Results results = Results.Open(folder);
        return Outcome(results);
    }

    /// <summary>The same of an experiment that is run in memory.</summary>
    public static string[] Outcome(Experiment experiment)
    {
        using Results results = experiment.Run();
        return Outcome(results);
    }

    public static string[] Outcome(Results results) =>
        [
            .. results.Runs.Select(run =>
                $"{run.Optimizer} {run.Number} {run.Seed} {run.Value} {run.Evaluations} {string.Join(' ', run.X)}"
            ),
        ];
}

/// <summary>Unlike <see cref="Progress{T}"/>, it reports on the calling thread.</summary>
internal sealed class Listener(Action<RunProgress> hear) : IProgress<RunProgress>
{
    public void Report(RunProgress value) => hear(value);
}
