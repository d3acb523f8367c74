using System.Text.Json;
using Metaheur.Formats;

namespace Metaheur.Cli.Tests;

public class FitVerbTests : CommandTest
{
    public FitVerbTests() => WriteWave();

    [Fact]
    public void The_summary_describes_the_saved_curve()
    {
        const string Method = "--method gsa+lm --set population=10 --evaluations 500";
        string printed = Succeed($"fit @wave.csv --control-points 7 {Method} -o @wave.json --json");
        JsonElement summary = JsonElement.Parse(printed);
        NurbsCurve curve = ShapeJson.ReadCurve(File.ReadAllText(Folder["wave.json"]));
        double maxError = PointFile.Read(Folder["wave.csv"]).Points.Max(point => curve.ClosestTo(point).Distance);

        Assert.Equal(7, curve.ControlPoints.Count);
        Assert.Equal(60, summary.GetProperty("points").GetInt32());
        Assert.Equal("gsa+lm", summary.GetProperty("method").GetString());
        Assert.Equal(maxError, summary.GetProperty("maxError").GetDouble(), 1e-9);
        Assert.InRange(summary.GetProperty("evaluations").GetInt32(), 1, 500);
    }

    [Fact]
    public void The_summary_says_which_limit_ended_the_fit()
    {
        string Reason(string options) =>
            JsonElement
                .Parse(Succeed($"fit @wave.csv --control-points 7 {options} --json"))
                .GetProperty("stopReason")
                .GetString()!;
        Assert.Equal("converged", Reason("--method iki"));
        Assert.Equal("budget", Reason("--method gsa --evaluations 50"));
        Assert.Equal("time", Reason("--method gsa --seconds 1e-6"));
    }

    [Fact]
    public void A_report_holds_the_command_that_made_it()
    {
        Succeed("fit @wave.csv --control-points 7 --method iki -o @wave.html");
        Assert.Contains(
            "--control-points 7 --method iki",
            File.ReadAllText(Folder["wave.html"]),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("fit @missing.csv", "missing.csv: no such file")]
    [InlineData("fit @wave.csv --control-points 61", "more than 60 distinct points")]
    [InlineData("fit @wave.csv --tolerence 0.1", "did you mean '--tolerance'")]
    [InlineData("fit @wave.csv --method gas", "did you mean 'gsa'")]
    [InlineData("fit @wave.csv --method gsa --set population", "KEY=VALUE")]
    [InlineData("fit @wave.csv --control-points 8 --method ils-weights --vary knots", "needs vary = weights")]
    [InlineData("fit @nan.csv", "line 3")]
    [InlineData("fti @wave.csv", "did you mean 'fit'")]
    public void Bad_input_gets_one_line_and_leaves_the_output_alone(string command, string cause)
    {
        Folder.Write("nan.csv", "0,0\n1,1\n2,NaN\n3,1\n");
        Folder.Write("old.json", "old");
        Refuse(command + " -o @old.json", cause);
        Assert.Equal("old", File.ReadAllText(Folder["old.json"]));
    }
}
