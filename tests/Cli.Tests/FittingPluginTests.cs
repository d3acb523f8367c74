using System.Text.Json;

namespace Metaheur.Cli.Tests;

/// <summary>The sample fitting method, which sees only the public contract.</summary>
public class FittingPluginTests : CommandTest
{
    private const string Plugin = "--plugin @knots.dll";

    public FittingPluginTests()
    {
        File.Copy(Programs.Built("samples/BalancedKnots", "BalancedKnots"), Folder["knots.dll"]);
        File.Copy(Repository.File("samples/data/airfoil.dat"), Folder["foil.dat"]);
    }

    [Fact]
    public void It_is_listed_among_the_methods_for_curves_and_passes_the_check()
    {
        string curveMethods = Succeed($"list {Plugin}").Split("Methods for curves")[1].Split("Methods for surfaces")[0];
        Assert.Contains("balanced-knots", curveMethods);
        Assert.Contains("on a curve", Succeed($"check balanced-knots {Plugin}"));
    }

    [Fact]
    public void It_meets_a_tolerance_with_fewer_control_points_than_plain_least_squares()
    {
        JsonElement Fit(string method) =>
            JsonElement.Parse(Succeed($"fit @foil.dat --tolerance 1e-4 --method {method} --json {Plugin}"));
        JsonElement balanced = Fit("balanced-knots");
        int plain = Fit("least-squares").GetProperty("controlPoints").GetInt32();
        Assert.InRange(balanced.GetProperty("maxError").GetDouble(), 0, 1e-4);
        Assert.InRange(balanced.GetProperty("controlPoints").GetInt32(), 4, plain - 1);
    }

    [Fact]
    public void It_competes_at_the_listed_price()
    {
        Succeed($"compare @foil.dat --optimizers balanced-knots,lm --set rounds=3 --runs 2 --out @out {Plugin}");
        string[] columns = File.ReadLines(Folder["out/runs.csv"]).First().Split(',');
        string[] run = File.ReadLines(Folder["out/runs.csv"]).First(row => row.Contains("balanced-knots")).Split(',');
        Assert.Equal("ok", run[Array.IndexOf(columns, "status")]);
        Assert.Equal("4", run[Array.IndexOf(columns, "evaluations")]);
    }

    [Fact]
    public void It_is_refused_on_a_surface() =>
        Refuse(
            $"fit-surface {Repository.File("samples/data/dent.csv")} --method balanced-knots {Plugin}",
            "curves only"
        );
}
