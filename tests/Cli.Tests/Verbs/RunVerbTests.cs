using System.Text.RegularExpressions;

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
    public void No_option_takes_the_next_for_its_value()
    {
        string[] verbs =
        [
            "run",
            "compare",
            "fit",
            "fit-surface",
            "export",
            "replay",
            "merge",
            "submit",
            "list",
            "check",
        ];
        foreach (string verb in verbs)
        {
            MatchCollection options = Regex.Matches(Succeed($"{verb} --help"), @"(?m)^  (?:-\S+, )*(--\S+) <");
            Assert.NotEmpty(options);
            foreach (string option in options.Select(match => match.Groups[1].Value))
                Refuse($"{verb} x {option} --threads 2", $"{option} needs a value");
        }

        Succeed("compare --problem bbob:1 --optimizers de --runs 1 --evaluations 9 --target -5 --out @out");
    }

    [Fact]
    public void Stop_rules_are_flags_and_the_reason_is_in_the_table()
    {
        var (code, _, error) = Call(
            "compare --problem classic:sphere --optimizers random --runs 1 --patience 5 --skip-errors --out @out"
        );
        Assert.Equal(0, code);
        Assert.Contains("near the centre", error);
        Assert.Contains(",no-progress,", Outcomes("out")[1]);
        Assert.Contains("skip-errors = true", File.ReadAllText(Folder["out/compare.toml"]));
        Assert.StartsWith("Identical", Succeed("replay @out"), StringComparison.Ordinal);
    }

    [Fact]
    public void List_shows_names_and_settings()
    {
        Assert.Contains("ils-weights", Succeed("list"), StringComparison.Ordinal);
        Assert.Matches(@"selection\s+tournament.*roulette", Succeed("list ga"));
        Refuse("list curv", "did you mean 'curve'");
    }
}
