namespace Metaheur.Benchmarks;

/// <summary>
/// The time and memory of an evaluation of the sphere, which is nearly all the optimiser's own.
/// Setting up a run is included.
/// </summary>
public class OptimizerOverhead
{
    private const int Evaluations = 10_000;

    private Optimizer optimizer = null!;
    private Problem sphere = null!;

    [Params("de", "pso", "ga", "cmaes", "gsa")]
    public string Name { get; set; } = "";

    [Params(10, 30, 300)]
    public int Variables { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        optimizer = OptimizerRecipe.Named(Name, Plugins.CatalogOf()).With("population", "50").Build();
        sphere = new Classic { Dimension = Variables }.Create();
    }

    [Benchmark(OperationsPerInvoke = Evaluations)]
    public double Evaluation() => optimizer.Solve(sphere, new SearchOptions { Evaluations = Evaluations }).Value;
}
