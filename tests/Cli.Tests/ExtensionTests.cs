using System.Diagnostics;
using Metaheur.Optimizers;
using Metaheur.Problems;

namespace Metaheur.Cli.Tests;

/// <summary>Plug-ins, command objectives and the samples. This assembly is itself a plug-in.</summary>
public class ExtensionTests : CommandTest
{
    public ExtensionTests()
    {
        File.Copy(Programs.Built("samples/HillClimber", "HillClimber"), Folder["climber.dll"]);
        Folder.Write("junk.dll", "not an assembly");
    }

    private static string Self => typeof(ExtensionTests).Assembly.Location;

    [Fact]
    public void The_sample_plugin_is_listed_checked_and_compared()
    {
        Assert.Contains("step", Succeed("list hill-climber --plugin @climber.dll"));
        Assert.DoesNotContain("FAILED", Succeed("check hill-climber --plugin @climber.dll"));
        string comparison = Succeed(
            "compare --problem bbob:1 --optimizers hill-climber,random --set step=0.5 --runs 2 "
                + "--plugin @climber.dll --out @out"
        );
        Assert.Contains("hill-climber", comparison);
        Assert.InRange(File.ReadAllLines(Repository.File("samples/HillClimber/HillClimber.cs")).Length, 1, 39);
    }

    [Fact]
    public void An_experiment_names_its_plugins_and_their_problems()
    {
        Folder.Write(
            "e.toml",
            $"""
            runs = 1
            plugins = ['climber.dll', '{Self}']
            [[problem]]
            type = 'offset-bowl'
            floor = 7
            [[optimizer]]
            type = 'hill-climber'
            """
        );
        Assert.Matches(@"hill-climber\s+7\s", Succeed("run @e.toml --out @out"));
    }

    [Fact]
    public void A_broken_optimiser_fails_the_check_with_reasons()
    {
        var (code, output, _) = Call(["check", "careless", "--plugin", Self]);
        Assert.Equal(1, code);
        Assert.Contains("draw only from Search.Random", output);
        Assert.Contains("loop on Search.Running", output);
    }

    [Theory]
    [InlineData("compare --problem bbob:1 --optimizers clumsy --runs 1 --out @out", "Clumsy.Minimize")]
    [InlineData("compare --problem bbob:1 --optimizers clumsy --set early=true --out @out", "Clumsy.WhyUnsuitable")]
    [InlineData("fit @wave.csv --control-points 6 --method clumsy", "Clumsy.Minimize")]
    [InlineData("check clumsy", "Clumsy.Minimize")]
    public void A_plugin_that_throws_shows_where(string line, string place)
    {
        WriteWave();
        File.Copy(Self, Folder["self.dll"]);
        var (code, output, error) = Call($"{line} --plugin @self.dll");
        Assert.Equal(1, code);
        Assert.All(["IOException: dropped it", place], part => Assert.Contains(part, output + error));
        Assert.DoesNotContain("internal error", error);
    }

    [Fact]
    public void A_rebuilt_library_of_a_plugin_makes_its_runs_old_and_no_others()
    {
        // This assembly refers to the library, and a byte at its end stands for another build of it.
        string library = typeof(Assert).Assembly.Location;
        foreach (string build in new[] { "before", "after" })
        {
            Directory.CreateDirectory(Folder[build]);
            File.Copy(Self, Folder[$"{build}/self.dll"]);
            File.Copy(library, Folder[$"{build}/{Path.GetFileName(library)}"]);
        }

        File.AppendAllBytes(Folder[$"after/{Path.GetFileName(library)}"], [0]);
        Folder.Write("e.toml", "runs = 2\nproblem = [{type = ['offset-bowl', 'bbob']}]\noptimizer = [{type = 'de'}]");
        const string Run = "run @e.toml --out @out --plugin";
        Succeed($"{Run} @before/self.dll");
        Assert.DoesNotContain("another build", Call($"{Run} @before/self.dll").Error);
        Assert.Contains("keeps 2 runs of another build", Call($"{Run} @after/self.dll").Error);
        Assert.Contains("another build", Call("replay @out --problem offset-bowl").Error);
        Assert.Contains("Redoing 2 runs", Call($"{Run} @after/self.dll --redo-old").Error);
        Assert.DoesNotContain("another build", Call($"{Run} @after/self.dll").Error);
    }

    [Fact]
    public void Bad_plugins_are_refused()
    {
        Refuse("list --plugin @none.dll", "none.dll", "no such plug-in");
        Refuse("list --plugin @junk.dll", "junk.dll", "cannot be loaded");
    }

    [Fact]
    public void The_library_sample_runs()
    {
        string sample = Programs.Built("samples/LibraryUser", "LibraryUser");
        string output = Programs.Run("dotnet", [sample], Folder.Root).Output;
        Assert.Matches(
            @"minimum at 1.000, 1.000\s+\d+ control points.*\s+constrained minimum 6.333\s+told minimum 0.000",
            output
        );
        Assert.True(File.Exists(Folder["wave.step"]));
    }

    [Fact]
    public void The_python_sample_finds_the_best_can()
    {
        Programs.Find("python3");
        Assert.Matches(
            @"cmaes\s+553\.6",
            Call(["run", Repository.File("samples/PythonObjective/experiment.toml"), "--out", Folder["out"]]).Out
        );
    }

    [Theory]
    [InlineData("sys.exit('out of licences')", "ended with exit code 1", "out of licences")]
    [InlineData("print('thinking', file=sys.stderr, flush=True); time.sleep(600)", "gave no answer in 3 s", "thinking")]
    [InlineData("print('1,5 apples', flush=True); time.sleep(600)", "did not answer with one number", "1,5 apples")]
    [InlineData("os.write(1, b'1\\n2\\n')", "more than one line", "1 | 2")]
    public void A_command_that_misbehaves_fails_its_run_and_is_gone(string misdeed, string fault, string quoted)
    {
        // Only the script that hangs gets a short timeout, which on a busy machine the others could overrun.
        int timeout = fault.StartsWith("gave no answer", StringComparison.Ordinal) ? 3 : 60;
        WriteCommandExperiment($"open('pid', 'w').write(str(os.getpid()))\ninput()\n{misdeed}\n", timeout);
        var (code, _, error) = Call("run @e.toml --out @out --threads 1");
        Assert.Equal(1, code);
        Assert.All([fault, quoted], part => Assert.Contains(part, error));
        int processId = int.Parse(File.ReadAllText(Folder["pid"]), CultureInfo.InvariantCulture);
        Assert.Throws<ArgumentException>(() => Process.GetProcessById(processId));
    }

    [Fact]
    public void A_costly_run_resumes_from_its_journal_and_an_edited_script_starts_afresh()
    {
        const string Script = """
            for n, line in enumerate(sys.stdin):
              if n == 30 and os.path.exists('crash'): sys.exit(1)
              open('calls', 'a').write('.')
              print(float(line) ** 2, flush=True)
            """;
        WriteCommandExperiment(Script);
        Folder.Write("crash", "");
        Assert.Equal(1, Call("run @e.toml --out @out --threads 1").Code);
        File.Delete(Folder["crash"]);
        Succeed("run @e.toml --out @out --threads 1");
        Assert.Equal(50, new FileInfo(Folder["calls"]).Length);
        Assert.Empty(Directory.GetFiles(Folder["out/journals"]));

        Succeed("run @e.toml --out @whole --threads 3");
        Assert.Equal(Outcomes("whole"), Outcomes("out"));
        WriteCommandExperiment(Script.Replace("** 2", "** 4", StringComparison.Ordinal));
        Succeed("run @e.toml --out @out");
        Assert.NotEqual(Outcomes("whole"), Outcomes("out"));
    }

    [Theory]
    [InlineData("0", 2)]
    [InlineData("os.urandom(4)[0] + time.time() % 1", 0)]
    public void No_runs_are_added_after_what_a_command_reads_has_changed_unless_it_is_noisy(string noise, int code)
    {
        WriteCommandExperiment(
            $"for line in sys.stdin:\n  print(float(line) ** 2 + float(open('offset').read()) + {noise}, flush=True)"
        );
        void AskForRuns(int runs) =>
            Folder.Write(
                "more.toml",
                File.ReadAllText(Folder["e.toml"]).Replace("runs = 1", $"runs = {runs}", StringComparison.Ordinal)
            );

        Folder.Write("offset", "0");
        Succeed("run @e.toml --out @out");
        AskForRuns(2);
        Succeed("run @more.toml --out @out");
        Folder.Write("offset", "100");
        AskForRuns(3);
        var (actual, _, error) = Call("run @more.toml --out @out");
        Assert.Equal(code, actual);
        Assert.Equal(code == 2, error.Contains("has changed since", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("optimum = 3", "", "below the stated optimum of 3")]
    [InlineData("optimum = -1", "target = -0.9", "a negative one is out of reach")]
    public void An_optimum_or_a_target_that_cannot_be_right_gets_a_warning(
        string optimum,
        string target,
        string warning
    )
    {
        WriteCommandExperiment("for line in sys.stdin:\n  print(float(line) ** 2, flush=True)");
        string text = File.ReadAllText(Folder["e.toml"])
            .Replace("upper = 1", $"upper = 1\n{optimum}", StringComparison.Ordinal);
        Folder.Write("e.toml", $"{target}\n{text}");
        Assert.Contains(warning, Call("run @e.toml --out @out").Error);
    }

    [Fact]
    public void A_command_that_crashes_is_started_again_if_errors_are_skipped()
    {
        WriteCommandExperiment(
            "for line in sys.stdin:\n  assert float(line) < 0.5\n  print(float(line) ** 2, flush=True)"
        );
        Folder.Write("e.toml", "skip-errors = true\n" + File.ReadAllText(Folder["e.toml"]));
        var (code, _, error) = Call("run @e.toml --out @out --threads 1");
        Assert.Equal(0, code);
        Assert.Matches("skipped [1-9].* of 50 evaluations.*AssertionError", error);
        Succeed("run @e.toml --out @again --threads 3");
        Assert.Equal(Outcomes("out"), Outcomes("again"));
    }

    [Fact]
    public void A_command_is_never_given_to_a_shell()
    {
        Folder.Write(
            "e.toml",
            """
            [[problem]]
            type = 'command'
            command = 'echo 1 > made'
            lower = 0
            upper = 1
            [[optimizer]]
            type = 'de'
            """
        );
        Refuse("run @e.toml --out @out", "line 1", "no program 'echo 1 > made'");
    }

    private void WriteCommandExperiment(string script, int timeout = 60)
    {
        Folder.Write("f.py", "import os, sys, time\n" + script);
        Folder.Write(
            "e.toml",
            $"""
            runs = 1
            evaluations = 50
            [[problem]]
            type = 'command'
            command = ['{Programs.Python()}', 'f.py']
            lower = -1
            upper = 1
            timeout = {timeout}
            [[optimizer]]
            type = 'pso'
            population = 8
            """
        );
    }
}

[Named("offset-bowl", "A bowl with a floor")]
public sealed record OffsetBowl : ProblemSource
{
    [Setting("The least value")]
    public double Floor { get; init; }

    public override Problem Create() => Problem.From(Bounds.Cube(1, -1, 1), x => Floor + (x[0] * x[0]));
}

[Named("clumsy", "Throws what could be taken for a fault of the command's own files")]
public sealed record Clumsy : Optimizer
{
    [Setting("Throw before any run")]
    public bool Early { get; init; }

    public override string? WhyUnsuitable(Problem problem) => Early ? throw new IOException("dropped it") : null;

    public override void Minimize(Search search) => throw new IOException("dropped it");
}

[Named("careless", "Has its own randomness, and stops only when it is content")]
public sealed record Careless : Optimizer
{
    public override void Minimize(Search search)
    {
        var x = new double[search.Dimension];
        do
        {
            double value = 2 * Random.Shared.NextDouble();
            x[0] = value;
            x[^1] = value;
        } while (search.Evaluate(x).Value > 1e-3);
    }
}
