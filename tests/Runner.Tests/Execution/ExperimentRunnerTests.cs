using Metaheur.Optimizers;
using static Metaheur.Runner.Tests.Experiments;

namespace Metaheur.Runner.Tests;

public sealed class ExperimentRunnerTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Results_are_the_same_at_any_thread_count()
    {
        Workbench bench = Parse(With("['gsa', 'ga', 'gsa+lm', 'auto']"));
        Run(bench, folder["one"], threads: 1);
        Run(bench, folder["many"], threads: 40);
        Assert.Equal(16, Outcome(folder["one"]).Length);
        Assert.Equal(Outcome(folder["one"]), Outcome(folder["many"]));
    }

    [Fact]
    public void Only_what_is_new_is_computed_and_changed_settings_never_mix()
    {
        Assert.Equal(4, Run(Parse(With("'gsa'")), folder.Root));
        string[] first = Outcome(folder.Root);
        Assert.Equal(0, Run(Parse(With("'gsa'\nlabel = 'renamed'")), folder.Root));
        Assert.Equal(
            6,
            Run(Parse(With("'ga'", "'gsa'").Replace("runs = 4", "runs = 5", StringComparison.Ordinal)), folder.Root)
        );
        Assert.Equal(4, Run(Parse(With("'gsa'\nalpha = 5")), folder.Root));
        Assert.Empty(Outcome(folder.Root).Intersect(first));
        Assert.Equal(0, Run(Parse(With("'gsa'")), folder.Root));
        Assert.Equal(first, Outcome(folder.Root));
    }

    [Fact]
    public void A_failing_run_does_not_stop_the_others()
    {
        Workbench bench = Parse(With("'gsa'", "'random'"));
        OptimizerEntry[] optimizers =
        [
            bench.Experiment.Optimizers[0] with
            {
                Type = "faulty",
                Settings = [],
            },
            bench.Experiment.Optimizers[1],
        ];
        Run(
            bench with
            {
                Experiment = bench.Experiment with { Optimizers = optimizers },
                Catalog = Plugins.CatalogOf(typeof(Faulty).Assembly),
            },
            folder.Root
        );
        Assert.Equal(
            4,
            Outcome(folder.Root)
                .Count(row =>
                    row.Contains("failed", StringComparison.Ordinal)
                    && row.EndsWith("no luck", StringComparison.Ordinal)
                )
        );
        Assert.Equal(4, Outcome(folder.Root).Count(row => row.Contains(" ok ", StringComparison.Ordinal)));
    }

    [Fact]
    public void An_interrupted_experiment_finishes_with_identical_results()
    {
        Workbench bench = Parse(
            With("'ga'")
                .Replace("runs = 4", "runs = 5000", StringComparison.Ordinal)
                .Replace("= 200", "= 40", StringComparison.Ordinal)
        );
        using (var stop = new CancellationTokenSource())
        using (ResultStore store = ResultStore.OpenToWrite(folder["resumed"]))
            Assert.ThrowsAny<OperationCanceledException>(() =>
                new ExperimentRunner(bench, store, Shard.Whole, 2).Run(
                    progress => (progress.Done > 0 ? stop : null)?.Cancel(),
                    stop.Token
                )
            );
        Assert.InRange(Run(bench, folder["resumed"]), 1, 4999);
        Run(bench, folder["whole"]);
        Assert.Equal(Outcome(folder["whole"]), Outcome(folder["resumed"]));
    }

    [Named("faulty", "Always throws")]
    public sealed record Faulty : Optimizer
    {
        public override void Minimize(Search search) => throw new InvalidOperationException("no luck");
    }
}
