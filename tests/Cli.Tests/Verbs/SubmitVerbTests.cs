using System.Text.RegularExpressions;
using Metaheur.Runner;

namespace Metaheur.Cli.Tests;

public class SubmitVerbTests : CommandTest
{
    private const string Awkward = "it's $(touch hacked) `x`; \"y\"";

    private readonly string experiment;

    public SubmitVerbTests() =>
        experiment = Folder.Write(
            OperatingSystem.IsWindows() ? "e.toml" : Awkward + ".toml",
            """
            runs = 30
            evaluations = 20000
            [[problem]]
            type = 'curve'
            shape = 'face'
            control-points = 12
            [[optimizer]]
            type = ['ga', 'de']
            """
        );

    [Fact]
    public void A_dry_run_prints_the_jobs_and_writes_nothing()
    {
        string[] submit = ["submit", experiment, "--shards", "4", "--out", Folder["out"], "--dry-run"];
        string output = Call([.. submit, "--", "--time=5", "--array", "2"]).Out;
        Assert.Contains("#SBATCH --array=1-4", output);
        Assert.Contains("'--time=5' '--dependency=afterany:ARRAY_JOB'", output);
        Assert.False(Directory.Exists(Folder["out"]));
        Assert.Contains("go after --", Call(["submit", experiment, "--shards", "4", "--time=5"]).Error);
        Assert.Contains("from 1 to 60", Call(["submit", experiment, "--shards", "61"]).Error);
    }

    [Fact]
    public void A_throttle_reaches_the_script_and_many_shards_are_explained()
    {
        Folder.Write("many.toml", "runs = 2000\nproblem = [{type = 'bbob'}]\noptimizer = [{type = 'de'}]");
        var (_, output, error) = Call("submit @many.toml --shards 1001 --throttle 50 --redo-old --dry-run");
        Assert.Contains("#SBATCH --array=1-1001%50\n", output);
        Assert.Contains("'--redo-old'", output);
        Assert.Contains("MaxArraySize", error);
        Assert.Empty(Call("submit @many.toml --shards 1000 --dry-run").Error);
        Refuse("submit @many.toml --shards 9 --throttle 2 --dry-run -- --array=3,7", "%2");
    }

    [Theory]
    [InlineData("4711\n", null)]
    [InlineData("4711;other\n", "--clusters=other")]
    [InlineData("Billed to account 7; 12 hours left\n4711;other\n", "--clusters=other")]
    public void The_merge_follows_the_array_to_its_cluster(string answer, string? option)
    {
        var jobs = new SlurmJobs(["metaheur"], experiment, Folder.Root, 2, [], []);
        string[] merge = jobs.MergeCommand(SlurmJob.Parse(answer)!, wait: false);
        Assert.Contains("--dependency=afterany:4711", merge);
        Assert.Equal(option, merge.SingleOrDefault(word => word.StartsWith("--clusters", StringComparison.Ordinal)));
    }

    [Fact]
    public void Slurm_with_a_task_cancelled_and_resubmitted_equals_the_local_run()
    {
        // Only the private cluster that the checks start is used, never one that the machine happens to belong to.
        Repository.Require(
            Environment.GetEnvironmentVariable("METAHEUR_TEST_SLURM") is not null,
            "the Slurm that .ci/with-slurm starts"
        );
        string[] submit = ["submit", experiment, "--shards", "3", "--out", Folder[Awkward]];
        string job = Regex.Match(Call([.. submit, "--", "--hold"]).Error, @"Job (\d+) runs 3").Groups[1].Value;
        Programs.Run("scancel", [$"{job}_2"]);
        string queue = Programs.Run("squeue", ["--noheader", "--format=%A"]).Output;
        foreach (string held in queue.Split('\n', StringSplitOptions.RemoveEmptyEntries))
            Programs.Run("scontrol", ["release", held]);
        Assert.True(
            SpinWait.SpinUntil(() => Programs.Run("squeue", ["--noheader"]).Output.Length == 0, TimeSpan.FromMinutes(5))
        );
        Assert.Contains("missing from shard 2/3", File.ReadAllText(Folder[$"{Awkward}/slurm/merge.log"]));

        var (code, output, error) = Call([.. submit, "--wait"]);
        Assert.True(code == 0, output + error);
        Assert.Equal(0, Call(["run", experiment, "--out", Folder["local"]]).Code);
        Assert.Equal(Outcomes("local"), Outcomes(Awkward));
        Assert.Empty(Directory.GetFiles(Folder.Root, "hacked", SearchOption.AllDirectories));
    }
}
