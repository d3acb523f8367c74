using Metaheur.Formats;
using Metaheur.Runner;

namespace Metaheur.Cli.Tests;

/// <summary>
/// What users stored with an earlier release must open whole. The fixtures are never regenerated; a new format adds
/// a folder.
/// </summary>
public class CompatibilityTests : CommandTest
{
    public static TheoryData<string> Formats =>
        [
            .. Directory
                .GetDirectories(Repository.File("tests/Cli.Tests/Fixtures"))
                .Select(path => Path.GetFileName(path)),
        ];

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_stored_experiment_reports_every_run_and_lacks_none(string format)
    {
        CopyFixture(format);
        string[] stored = File.ReadAllLines(Folder["runs.csv"]);

        // Later releases may add columns. Equal seconds show that no run was made again.
        foreach (string command in new[] { "report @.", "run @experiment.toml --out @." })
        {
            File.Delete(Folder["runs.csv"]);
            Succeed(command);
            Assert.Equal(stored, File.ReadAllLines(Folder["runs.csv"]), (old, now) =>
                now.StartsWith(old, StringComparison.Ordinal)
            );
        }

        Assert.Equal(new Point(3, 0.5), ShapeJson.ReadCurve(File.ReadAllText(Folder["curve.json"])).ControlPoints[^1]);
        Assert.Equal(25, ShapeJson.ReadSurface(File.ReadAllText(Folder["surface.json"])).ControlPoints.Count);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_stored_experiment_opens_and_resumes_from_code(string format)
    {
        CopyFixture(format);
        using Results opened = Results.Open(Folder.Root);
        Assert.Equal(File.ReadAllLines(Folder["runs.csv"]).Length - 1, opened.Runs.Count());
        using Results resumed = Experiment.Load(Folder["experiment.toml"]).Run(new RunOptions { Folder = Folder.Root });
        Assert.Equal((0, 0), (resumed.NewRuns, resumed.MissingRuns));
    }

    private void CopyFixture(string format)
    {
        foreach (string path in Directory.GetFiles(Repository.File($"tests/Cli.Tests/Fixtures/{format}")))
            File.Copy(path, Folder[Path.GetFileName(path)]);
    }
}
