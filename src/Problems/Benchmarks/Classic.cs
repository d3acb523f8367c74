namespace Metaheur.Problems;

/// <summary>F1 to F13 of the 2009 GSA paper, in order.</summary>
public enum ClassicFunction
{
    Sphere,
    Schwefel222,
    Schwefel12,
    Schwefel221,
    Rosenbrock,
    Step,

    /// <summary>Its uniform noise is a hash of the point, so that it stays a pure function.</summary>
    Quartic,

    /// <summary>Its optimum is near a corner already, so it is never shifted.</summary>
    Schwefel,
    Rastrigin,
    Ackley,
    Griewank,
    Penalized1,
    Penalized2,
}

[Named("classic", "The 13 functions of the 2009 GSA paper, optionally shifted")]
public sealed record Classic : ProblemSource
{
    /// <summary>Arbitrary, but part of the definition: it fixes where each shifted optimum lies.</summary>
    private const ulong ShiftSeed = 2009;

    [Setting("Which function")]
    public ClassicFunction Function { get; init; }

    [Setting("Number of variables", Min = 2, Max = 10_000)]
    public int Dimension { get; init; } = 30;

    [Setting(
        "Moves the optimum off centre, near which auto starts, in each variable by up to this share of the half-range",
        Min = 0,
        Max = 0.9
    )]
    public double Shift { get; init; }

    public override string Label => $"{SettingText.Format(Function)}-d{Dimension}";

    public override Problem Create()
    {
        Setting.CheckRanges(this);
        var (limit, formula) = ClassicFunctions.DefinitionOf(Function);
        var bounds = Bounds.Cube(Dimension, -limit, limit);
        if (Function == ClassicFunction.Schwefel)
            return new Benchmark(bounds, formula) { KnownOptimum = -Formulas.SchwefelDepth * Dimension };
        if (Shift != 0)
            formula = Transforms.Compose([Transforms.Subtract(ShiftedCentre(limit))], formula);
        return new Benchmark(bounds, formula) { KnownOptimum = 0 };
    }

    private double[] ShiftedCentre(double limit)
    {
        var random = new Rng(ShiftSeed);
        var centre = new double[Dimension];
        for (int i = 0; i < centre.Length; i++)
            centre[i] = Shift * limit * random.Uniform(-1, 1);
        return centre;
    }
}
