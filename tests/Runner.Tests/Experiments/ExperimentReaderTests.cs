using static Metaheur.Runner.Tests.Experiments;

namespace Metaheur.Runner.Tests;

public class ExperimentReaderTests
{
    [Fact]
    public void Lists_sweep_and_labels_show_what_differs()
    {
        ExperimentPlan experiment = Parse(
                With("'gsa'\npopulation = [20, 50]\nalpha = [10, 20]\ng0 = 5", "'gsa+lm'", "'ga'\nlabel = 'mine'")
            )
            .Plan();
        Assert.Equal(
            [
                "gsa population=20 alpha=10",
                "gsa population=20 alpha=20",
                "gsa population=50 alpha=10",
                "gsa population=50 alpha=20",
                "gsa+lm",
                "mine",
            ],
            experiment.Optimizers.Select(entry => entry.Label)
        );
        Assert.Equal(24, experiment.RunCount);
    }

    [Theory]
    [InlineData("'gsa'\npopulaton = 5", "line 10", "did you mean 'population'")]
    [InlineData("'gas'", "line 9", "did you mean 'gsa'")]
    [InlineData("'gsa'\npopulation = [20, 1]", "line 10", "population must be from 2")]
    [InlineData("'gsa'\npopulation = []", "line 10", "empty list")]
    [InlineData("'ils-weights'", "line 8", "ils-weights does not apply to titanium")]
    [InlineData("'gsa'\nproblems = ['titanum']", "line 10", "did you mean 'titanium'")]
    [InlineData("['gsa', 'gsa']", "line 8", "repeats")]
    [InlineData("'gsa'\n[[optimiser]]", "line 10", "did you mean 'optimizer'")]
    [InlineData("'gsa'\n[problem]", "line 10", "")]
    [InlineData("'gsa", "line 9", "not valid TOML")]
    public void A_mistake_is_reported_with_its_line(string optimizer, string line, string cause) =>
        Expect.Refusal(() => Parse(With(optimizer)), "test.toml", line, cause);

    [Fact]
    public void An_entry_can_name_its_problems()
    {
        string toml = With("'gsa'", "'ils-weights'\nproblems = ['w']") + Titanium + "label = 'w'\nvary = 'weights'";
        Assert.Equal(
            ["titanium gsa", "w gsa", "w ils-weights"],
            Parse(toml).Plan().Pairings().Select(pairing => $"{pairing.Problem.Label} {pairing.Optimizer.Label}")
        );
    }

    [Fact]
    public void A_huge_sweep_is_refused_before_it_is_expanded()
    {
        string values = $"[{string.Join(',', Enumerable.Range(2, 1000))}]";
        Expect.Refusal(
            () => Parse(With($"'gsa'\npopulation = {values}\nalpha = {values}\ng0 = {values}")),
            "the limit is 100000"
        );
        Expect.Refusal(
            () => Parse(With("'gsa'").Replace("runs = 4", "runs = 2000000000", StringComparison.Ordinal)),
            "the limit is 10000000"
        );
    }

    [Fact]
    public void Seeds_depend_on_the_points_and_not_on_names_or_order()
    {
        using var folder = new TempFolder();
        ulong SeedFor(string name, string rows, string before = "")
        {
            string toml = $"""
                {before}[[problem]]
                type = 'curve'
                points = '{folder.Write(name, rows)}'
                control-points = 5
                [[optimizer]]
                type = 'ga'
                """;
            ExperimentPlan experiment = Parse(toml).Plan();
            return experiment.OptionsFor(experiment.Problems[^1], 1).Seed;
        }

        const string Rows = "0,0\n1,1\n2,0\n3,1\n4,0\n5,1\n";
        Assert.Equal(SeedFor("a.csv", Rows), SeedFor("b.csv", Rows, Titanium));
        Assert.NotEqual(SeedFor("a.csv", Rows), SeedFor("a.csv", Rows + "6,0\n"));
    }

    [Fact]
    public void Every_experiment_that_ships_is_valid() =>
        Assert.All(Directory.GetFiles(Repository.File("experiments"), "*.toml"), path =>
            Assert.True(Experiment.Load(path).Plan().RunCount > 0)
        );
}
