namespace Metaheur.Problems;

/// <summary>A noiseless function of the BBOB suite on [−5, 5]ⁿ, with COCO's instances.</summary>
[Named("bbob", "The 24 noiseless BBOB functions, with COCO's instances")]
public sealed record Bbob : ProblemSource
{
    [Setting("Which function", Min = 1, Max = 24)]
    public int Function { get; init; } = 1;

    [Setting("Number of variables", Min = 2, Max = 1000)]
    public int Dimension { get; init; } = 10;

    [Setting("Chooses the optimum and the rotations", Min = 1, Max = 32767)]
    public int Instance { get; init; } = 1;

    public override string Label => $"bbob-f{Function}-i{Instance}-d{Dimension}";

    public override Problem Create()
    {
        Setting.CheckRanges(this);
        var instance = new BbobInstance(Function, Instance, Dimension);
        var bounds = Bounds.Cube(Dimension, -Transforms.DomainLimit, Transforms.DomainLimit);
        double optimalValue = instance.OptimalValue();
        return new Benchmark(bounds, BbobFunctions.Create(Function, instance), optimalValue)
        {
            KnownOptimum = optimalValue,
        };
    }
}
