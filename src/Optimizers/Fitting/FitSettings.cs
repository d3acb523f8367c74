namespace Metaheur.Optimizers;

/// <summary>How a fit is searched for.</summary>
public sealed record FitSettings
{
    /// <summary>A general optimiser need not stop by itself, so it always has a budget.</summary>
    private const long GeneralBudget = 20_000;

    /// <summary>Any optimiser or fitting method.</summary>
    public Optimizer Method { get; init; } = new Auto();

    [Setting("The budget; by default none for fitting methods, and 20000 at each size for general optimisers", Min = 1)]
    public long? Evaluations { get; init; }

    [Setting("The same seed gives the same fit")]
    public long Seed { get; init; } = 1;

    /// <summary>The result does not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>
    /// Told of each better shape. Its value is the error for a given size, and the count of control points within a
    /// tolerance.
    /// </summary>
    public IProgress<Improvement>? Progress { get; init; }

    internal SearchOptions ForSearch() =>
        new()
        {
            Evaluations = Evaluations ?? (Method.ChoosesSize ? long.MaxValue : GeneralBudget),
            Seed = (ulong)Seed,
            Threads = Threads,
            Progress = Progress,
        };
}
