namespace Metaheur.Optimizers.Tests;

public class ConformanceTests
{
    public static TheoryData<string> Optimizers =>
        [
            .. Registered.Catalog.All(typeof(Optimizer)).Select(entry => entry.Name),
            "gsa+lm",
            "lm restart=true",
            "gsa population=50",
            "gsa restart-after=1500",
            "ga selection=roulette",
            "ga encoding=bits",
            "ga crossover=blend mutation=gaussian",
            "ga crossover=uniform",
            "cmaes restart-policy=bipop",
            "cmaes population=50",
            "de strategy=best2exp",
            "pso topology=ring",
            "nelder-mead restart=true",
            "de+nelder-mead",
        ];

    [Theory]
    [MemberData(nameof(Optimizers))]
    public void Every_optimiser_conforms(string recipe) =>
        Assert.All(Conformance.Check(Registered.Optimizer(recipe)), finding =>
            Assert.True(finding.Failure is null, $"{finding.Rule}: {finding.Failure}")
        );

    [Fact]
    public void An_optimiser_with_its_own_randomness_fails()
    {
        var unseeded = new Scripted(search =>
            search.Evaluate(Enumerable.Range(0, search.Dimension).Select(_ => Random.Shared.NextDouble()).ToArray())
        );
        Assert.Contains(Conformance.Check(unseeded), finding =>
            finding.Failure?.Contains("Search.Random", StringComparison.Ordinal) == true
        );
    }
}
