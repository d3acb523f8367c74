namespace Metaheur.Optimizers;

/// <summary>A new best value, with the evaluations and seconds spent when it was found.</summary>
public readonly record struct Improvement(long Evaluations, double Seconds, double Value);

/// <summary>The best point that a search evaluated.</summary>
public sealed class SearchResult
{
    internal SearchResult(double[] x, Cost cost, long evaluations, double seconds, Improvement[] trace, Draft? draft) =>
        (X, Cost, Evaluations, Seconds, Trace, Draft) = (
            Array.AsReadOnly(x),
            cost,
            evaluations,
            seconds,
            Array.AsReadOnly(trace),
            draft
        );

    public IReadOnlyList<double> X { get; }

    public double Value => Cost.Value;

    /// <summary>The sum of the amounts by which it breaks the constraints; above zero only if no feasible point was found.</summary>
    public double Violation => Cost.Violation;

    public long Evaluations { get; }

    public double Seconds { get; }

    /// <summary>The improvements among feasible points, in order.</summary>
    public IReadOnlyList<Improvement> Trace { get; }

    internal Cost Cost { get; }

    /// <summary>Whether the budget or a cancellation ended the search, and not the optimiser.</summary>
    internal bool WasCutShort { get; init; }

    /// <summary>The best shape, if it was submitted whole.</summary>
    internal Draft? Draft { get; }
}

/// <summary>A search ended without a usable value.</summary>
public sealed class SearchFailedException(string message, Exception? cause = null) : Exception(message, cause);
