namespace Metaheur.Optimizers;

/// <summary>How a fit is searched for.</summary>
public sealed record FitSettings
{
    /// <summary>A general optimiser need not stop by itself, so it always has a budget.</summary>
    internal const long GeneralBudget = 20_000;

    /// <summary>The shortest time limit that a search accepts. It still allows the first evaluation.</summary>
    private const double Instant = 1e-6;

    /// <summary>Any optimiser or fitting method.</summary>
    public Optimizer Method { get; init; } = new Auto();

    [Setting(
        "The whole fit's budget; by default none for fitting methods, and 20000 at each size for general optimisers",
        Min = 1
    )]
    public long? Evaluations { get; init; }

    [Setting(
        "A time limit for the whole fit's search; the result then depends on the machine",
        Min = Instant,
        Max = 1e9
    )]
    public double? Seconds { get; init; }

    [Setting("The same seed gives the same fit")]
    public long Seed { get; init; } = 1;

    /// <summary>The result does not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>
    /// Told of each better shape. Its value is the error for a given size, and the count of control points within a
    /// tolerance.
    /// </summary>
    public IProgress<Improvement>? Progress { get; init; }

    /// <summary>A time limit from what is left of another, which may be nothing.</summary>
    internal static double? AtLeastAnInstant(double? seconds) => seconds < Instant ? Instant : seconds;

    internal SearchOptions ForSearch() =>
        new()
        {
            Evaluations = Evaluations ?? (Method.ChoosesSize ? long.MaxValue : GeneralBudget),
            Seconds = Seconds,
            Seed = (ulong)Seed,
            Threads = Threads,
            Progress = Progress,
        };
}
