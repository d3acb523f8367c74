namespace Metaheur.Cli.Tests;

public class RunVerbTests : CommandTest
{
    private const string Compare =
        "compare @wave.csv --optimizers random,lm,ils-weights --runs 3 --evaluations 300 --out @out";

    public RunVerbTests() => WriteWave();

    [Fact]
    public void Compare_ranks_by_median_and_saves_an_experiment_that_gives_the_same_runs()
    {
        string[] lines = Succeed(Compare).Split('\n');
        int heading = Array.FindIndex(lines, line => line.StartsWith("optimizer", StringComparison.Ordinal));
        Assert.StartsWith("lm ", lines[heading + 1], StringComparison.Ordinal);
        Succeed("run @out/compare.toml --out @again");
        Assert.Equal(10, Outcomes("out").Length);
        Assert.Equal(Outcomes("out"), Outcomes("again"));
    }

    [Fact]
    public void A_bad_experiment_leaves_existing_results_alone()
    {
        Succeed(Compare);
        byte[] before = File.ReadAllBytes(Folder["out/results.db"]);
        Folder.Write("bad.toml", File.ReadAllText(Folder["out/compare.toml"]) + "rouns = 3\n");
        Refuse("run @bad.toml --out @out", "bad.toml: line", "did you mean 'rounds'");
        Assert.Equal(before, File.ReadAllBytes(Folder["out/results.db"]));
    }

    [Fact]
    public void List_shows_names_and_settings()
    {
        Assert.Contains("ils-weights", Succeed("list"), StringComparison.Ordinal);
        Assert.Matches(@"selection\s+tournament.*roulette", Succeed("list ga"));
        Refuse("list curv", "did you mean 'curve'");
    }
}
