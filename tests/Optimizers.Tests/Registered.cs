namespace Metaheur.Optimizers.Tests;

internal static class Registered
{
    public static Catalog Catalog { get; } = new([typeof(Optimizer).Assembly]);

    /// <summary>From a name and settings, as in "ga encoding=bits".</summary>
    public static Optimizer Optimizer(string recipe) =>
        Optimizers.Optimizer.FromName(
            recipe.Split(' ')[0],
            [.. recipe.Split(' ').Skip(1).Select(pair => (pair.Split('=')[0], pair.Split('=')[1]))]
        );

    public static Problem Sphere(int dimension) =>
        Problem.From(Bounds.Cube(dimension, -5, 5), x => x.ToArray().Sum(value => (value - 1) * (value - 1)));
}

/// <summary>An optimiser whose loop is a lambda.</summary>
internal sealed record Scripted(Action<Search> Script) : Optimizer
{
    public override string? WhyUnsuitable(Problem problem) =>
        problem.Start is null ? base.WhyUnsuitable(problem) : WhyNoVariables(problem);

    public override void Minimize(Search search) => Script(search);
}
