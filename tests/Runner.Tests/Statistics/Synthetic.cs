namespace Metaheur.Runner.Tests;

/// <summary>Rankings of runs whose results a test chooses.</summary>
internal sealed record Synthetic
{
    /// <summary>The value at which the runs begin.</summary>
    public double First { get; init; } = 40;

    /// <summary>How far apart they begin. At zero, all have one start.</summary>
    public double Scatter { get; init; } = 1;

    /// <summary>If given, two runs in three begin at this value.</summary>
    public double? Penalty { get; init; }

    public double? Optimum { get; init; }

    public double? Negligible { get; init; }

    public double? Target { get; init; }

    /// <summary>Where each optimiser's runs end, along the one variable.</summary>
    public double[] Ends { get; init; } = [0, 1, 2, 3, 4];

    /// <summary>Makes the problem a fit of these points, with <see cref="Setting"/> as its only setting.</summary>
    public PointSet? Points { get; init; }

    public string Setting { get; init; } = "control-points";

    /// <summary>Runs that end near a value, each a little worse and later than the one before.</summary>
    public static Find[] Near(double value, double step, long after = 100, int count = 15) =>
        [.. Enumerable.Range(0, count).Select(i => new Find(value + (i * step), after + i))];

    public static Find[] Copies(double value, long after = 100, int count = 15) =>
        [.. Enumerable.Repeat(new Find(value, after) { IsRandom = false }, count)];

    /// <summary>The optimisers are called a, b, c and so on.</summary>
    public Ranking Rank(params Find[][] optimizers)
    {
        string? input = Points is null ? null : "points";
        var problem = new ProblemEntry("p", "t", new() { [Setting] = "" }, input, "", "", Optimum);
        var plan = new ExperimentPlan("", 1, 1, 1000, null, Target, [problem], [], "", "", [])
        {
            Negligible = Negligible,
        };
        var runs =
            from own in optimizers.Index()
            from run in own.Item.Index()
            let label = $"{(char)('a' + own.Index)}"
            group new ScoredRun(problem, Record(label, run.Index, run.Item, Ends[own.Index])) by label;
        return new Ranking(new ProblemGroup("p", [problem]), [.. runs], plan, Points);
    }

    private RunRecord Record(string label, int index, Find run, double end)
    {
        double first = First + (run.IsRandom ? Scatter * index : 0);
        if (Penalty is { } penalty && index % 3 != 0)
            first = penalty;
        Improvement[] trace = run.Failure is not null ? [] : [new(1, 0, first), new(run.After, 0, run.Value)];
        return new RunRecord(label, index + 1, 0, run.Failure, run.Value, 1000, 0, [end], trace, null)
        {
            UsedRandomness = run.IsRandom,
        };
    }
}

/// <summary>A run that finds its value after so many evaluations.</summary>
internal readonly record struct Find(double Value, long After)
{
    public bool IsRandom { get; init; } = true;

    public string? Failure { get; init; }
}
