namespace Metaheur.Optimizers;

/// <summary>A new best value, with the evaluations and seconds spent when it was found.</summary>
public readonly record struct Improvement(long Evaluations, double Seconds, double Value);

/// <summary>The best point that a search evaluated.</summary>
public sealed class SearchResult
{
    internal SearchResult(double[] x, Cost cost, long evaluations, double seconds, Improvement[] trace)
    {
        X = Array.AsReadOnly(x);
        Cost = cost;
        Evaluations = evaluations;
        Seconds = seconds;
        Trace = Array.AsReadOnly(trace);
    }

    public IReadOnlyList<double> X { get; }

    public double Value => Cost.Value;

    /// <summary>
    /// The sum of the amounts by which it breaks the constraints; above zero only if no feasible point was found.
    /// </summary>
    public double Violation => Cost.Violation;

    public long Evaluations { get; }

    public double Seconds { get; }

    /// <summary>The improvements among feasible points, in order.</summary>
    public IReadOnlyList<Improvement> Trace { get; }

    internal Cost Cost { get; }

    /// <summary>Whether the budget or a cancellation ended the search, and not the optimiser.</summary>
    internal bool WasCutShort { get; init; }

    /// <inheritdoc cref="Search.SubmittedTotal"/>
    internal double SubmittedTotal { get; init; }

    /// <summary>The best solution, if it was submitted whole and not evaluated as a point.</summary>
    internal ISolution? Solution { get; init; }
}

/// <summary>A search ended without a usable value.</summary>
public sealed class SearchFailedException(string message, Exception? cause = null) : Exception(message, cause);
