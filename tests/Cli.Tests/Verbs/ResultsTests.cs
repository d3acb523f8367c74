using System.Text.Json.Nodes;
using Microsoft.Playwright;

namespace Metaheur.Cli.Tests;

/// <summary>What is made of a store: verdicts, reports, exports, replays and merges.</summary>
public class ResultsTests : CommandTest
{
    private const string Label = "<script>alert(1)</script> _{a} & 5%";

    public ResultsTests() =>
        Folder.Write(
            "e.toml",
            $"""
            name = "=1+1 </title><img src=x>"
            runs = 6
            evaluations = 300
            [[problem]]
            type = "curve"
            shape = "titanium"
            y-of-x = true
            control-points = 7
            [[problem]]
            type = "bbob"
            function = 1
            instance = [1, 2]
            dimension = 2
            [[optimizer]]
            type = "cmaes"
            label = "{Label}"
            [[optimizer]]
            type = "random"
            """
        );

    [Fact]
    public void The_verdict_comes_first_and_needs_enough_runs()
    {
        string output = Succeed("run @e.toml --out @out");
        Assert.StartsWith("On titanium, ", output);
        Assert.Contains($"On bbob-f1-d2 (2 instances), {Label} is best: it beats random.", output);
        Assert.Equal(output, Succeed("report @out"));
        Assert.StartsWith(
            "On bbob-f1-i1-d2, there are too few runs",
            Succeed("compare --problem bbob:1 --dimension 2 --optimizers cmaes,random --runs 3 --out @few")
        );
    }

    [Fact]
    public void The_best_point_is_printed_and_the_report_has_it_whole_with_what_repeats_it()
    {
        string output = Succeed(
            "compare --problem bbob:1 --dimension 12 --optimizers de --runs 1 --evaluations 99 --out @out"
        );
        string[] run = File.ReadAllLines(Folder["out/runs.csv"])[1].Split(',');
        Assert.Contains($"Best point (de, run 1): {run[5]} at (", output);
        Assert.Contains("... 2 more); runs.csv has them all.", output);
        string report = File.ReadAllText(Folder["out/report.html"]);
        Assert.All(
            [run[9], "<td>budget</td>", "99 evaluations a run", "Metaheur 0.", "metaheur run experiment.toml"],
            text => Assert.Contains(text, report)
        );
        Refuse("export @out --format evaluations", "costly");
    }

    [Fact]
    public void A_hair_between_repeatable_methods_is_level_unless_the_share_says_otherwise()
    {
        const string Hair = """
            runs = 2
            [[problem]]
            type = "curve"
            shape = "blade"
            control-points = 20
            [[optimizer]]
            type = "geometric-knots"
            alpha = [0.3333, 0.3334]
            """;
        Folder.Write("h.toml", Hair);
        Assert.Matches(@"is level with(?s).*2 \(as 1\)", Succeed("run @h.toml --out @out"));
        Folder.Write("h.toml", "negligible = 0\n" + Hair);
        Assert.Matches(@" is best.*\(one result each\)", Succeed("run @h.toml --out @out"));
    }

    [Fact]
    public void Runs_that_all_reach_a_target_are_told_apart_by_their_evaluations() =>
        Assert.Contains(
            "nelder-mead is best",
            Succeed(
                "compare --problem bbob:1 --dimension 2 --optimizers de,nelder-mead --target 1e-8 --runs 6 --out @race"
            )
        );

    [Fact]
    public void A_missed_tolerance_reads_as_such_and_runs_that_leave_the_report_are_announced()
    {
        WriteWave();
        Assert.Matches(
            @"wave: control points\s.*\siki +missed",
            Succeed("compare @wave.csv --optimizers iki --tolerance 1e-9 --evaluations 3 --runs 2 --out @out")
        );
        Assert.Contains("has 2 runs of other settings", Call("run @e.toml --out @out").Error);
    }

    [Fact]
    public void No_output_replaces_the_points_or_a_stored_result()
    {
        WriteWave();
        Succeed("compare @wave.csv --optimizers lm --runs 1 --evaluations 50 --out @out");
        Refuse("replay @out -o @wave.csv", "overwritten");
        Refuse("export @out --format csv -o @out/runs.csv", "overwritten");
        Refuse("export @out --format json -o @out/results.db-journal", "overwritten");
        Assert.Equal(61, File.ReadAllLines(Folder["wave.csv"]).Length);
    }

    [Fact]
    public void Many_problems_get_an_overall_verdict()
    {
        Folder.Write(
            "m.toml",
            """
            runs = 1
            evaluations = 1500
            [[problem]]
            type = 'bbob'
            function = [1, 2, 5, 6, 8, 10, 11, 14]
            dimension = 3
            [[optimizer]]
            type = ['random', 'cmaes']
            """
        );
        Assert.StartsWith("Across 8 problems, cmaes is best", Succeed("run @m.toml --out @out"));
        Assert.True(File.Exists(Folder["out/figures/all-critical-difference.svg"]));
    }

    [Fact]
    public async Task Reports_open_in_a_browser_without_errors_or_requests()
    {
        string chromium = Programs.Find("chromium");
        Succeed("run @e.toml --out @out");
        WriteWave("<script>.csv");
        Succeed("fit @<script>.csv --effort fast -o @curve.html");
        Folder.Write(
            "<script>.txt",
            string.Concat(Enumerable.Range(0, 400).Select(k => $"{k / 20} {k % 20} {k * k % 7}e-1\n"))
        );
        Succeed("fit-surface @<script>.txt --control-points 5 --effort fast -o @surface.html");

        using IPlaywright playwright = await Playwright.CreateAsync();
        await using IBrowser browser = await playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = chromium, ChromiumSandbox = false }
        );
        foreach (string report in new[] { "out/report.html", "curve.html", "surface.html" })
        {
            IPage page = await browser.NewPageAsync();
            string address = new Uri(Folder[report]).AbsoluteUri;
            List<string> events = [];
            page.Console += (_, message) => events.Add(message.Text);
            page.PageError += (_, error) => events.Add(error);
            page.Request += (_, request) => events.Add(request.Url);
            await page.GotoAsync(address);
            Assert.Equal([address], events);
            Assert.Equal(0, await page.Locator("script, img").CountAsync());
            Assert.InRange(await page.Locator("figure > svg").CountAsync(), 2, 20);
            Assert.Contains("<script>", await page.InnerTextAsync("body"));

            // The contents lead somewhere, figures share a desktop's width, and a phone need not scroll sideways.
            string last = (await page.Locator("nav a").Last.GetAttributeAsync("href"))!;
            Assert.Equal(1, await page.Locator(last).CountAsync());
            await page.SetViewportSizeAsync(1440, 900);
            const string Lefts = "figures => figures.map(figure => figure.getBoundingClientRect().left)";
            Assert.Contains(await page.Locator("figure").EvaluateAllAsync<double[]>(Lefts), left => left > 600);
            await page.SetViewportSizeAsync(390, 800);
            Assert.InRange(await page.EvaluateAsync<int>("document.documentElement.scrollWidth"), 0, 390);
        }
    }

    [Fact]
    public void Exports_keep_labels_as_text()
    {
        Succeed("run @e.toml --out @out");
        Assert.Contains(
            @"\textless{}script\textgreater{}alert(1)\textless{}/script\textgreater{} \_\{a\} \& 5\% & random \\",
            Succeed("export @out --format latex")
        );
        Assert.Equal(5, Succeed("export @out --format csv").TrimEnd().Split('\n').Length);
        JsonNode best = JsonNode.Parse(Succeed("export @out --format json"))!["problems"]![1]!["optimizers"]![0]!;
        Assert.Equal((Label, 12), ((string)best["optimizer"]!, best["scores"]!.AsArray().Count));
        Assert.All(Directory.GetFiles(Folder["out/figures"]), path =>
            Assert.Equal("svg", System.Xml.Linq.XDocument.Load(path).Root!.Name.LocalName)
        );
        Refuse("export @out --format tex", "latex");
    }

    [Fact]
    public void The_ioh_export_has_a_row_at_the_first_and_last_evaluation_of_each_run()
    {
        Succeed("run @e.toml --out @out");
        Succeed("export @out --format ioh");
        string index = File.ReadAllText(Folder["out/ioh/random/IOHprofiler_f1_Sphere.json"]);
        JsonNode scenario = JsonNode.Parse(index)!["scenarios"]![0]!;
        string data = File.ReadAllText(Folder[$"out/ioh/random/{scenario["path"]}"]);
        string[] traces = data.Split("evaluations raw_y\n")[1..];
        Assert.Equal(12, traces.Length);
        Assert.All(traces.Zip(scenario["runs"]!.AsArray()), pair =>
        {
            Assert.Equal(["evals", "y", "x"], pair.Second!["best"]!.AsObject().Select(member => member.Key));
            Assert.StartsWith("1 ", pair.First);
            Assert.EndsWith($"\n300 {pair.Second["best"]!["y"]}\n", pair.First);
        });
    }

    [Fact]
    public void A_replay_confirms_the_bits_and_saves_the_shape()
    {
        Succeed("run @e.toml --out @out");
        File.Delete(Folder["e.toml"]);
        Assert.StartsWith("Identical", Succeed("replay @out --problem titanium --optimizer random --run 4 -o @c.json"));
        Assert.Equal(7, Formats.ShapeJson.ReadCurve(File.ReadAllText(Folder["c.json"])).ControlPoints.Count);
        Refuse("replay @out --problem titanium --optimizer random --run 7", "from 1 to 6");
        Refuse("replay @out", "--problem", "titanium");
    }

    [Fact]
    public void Merged_shards_equal_the_whole_and_missing_ones_are_named()
    {
        Succeed("run @e.toml --out @whole");
        Succeed("run @e.toml --shard 1/3 --out @s1");
        Succeed("run @e.toml --shard 3/3 --out @s3");
        var (code, _, error) = Call("merge @s1 @s2 @s3 --out @all");
        Assert.Equal(1, code);
        Assert.Contains("missing from shard 2/3", error);

        Succeed("run @e.toml --shard 2/3 --out @s2");
        Succeed("merge @s2 @s1 @s2 --out @all");
        Assert.Equal(Outcomes("whole"), Outcomes("all"));

        Folder.Write("e.toml", "seed = 2\n" + File.ReadAllText(Folder["e.toml"]));
        Succeed("run @e.toml --shard 2/3 --out @other");
        Refuse("merge @s1 @other --out @mixed", "another experiment");
        Refuse("merge @other --out @all", "another experiment");
        Assert.False(Directory.Exists(Folder["mixed"]));
        Assert.Equal(Outcomes("whole"), Outcomes("all"));
    }
}
