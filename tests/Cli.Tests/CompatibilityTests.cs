using Metaheur.Formats;

namespace Metaheur.Cli.Tests;

/// <summary>What users stored with an earlier release must open whole. The fixtures are never regenerated; a new format adds a folder.</summary>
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
        Array.ForEach(Directory.GetFiles(Repository.File($"tests/Cli.Tests/Fixtures/{format}")), path =>
            File.Copy(path, Folder[Path.GetFileName(path)])
        );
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
}
