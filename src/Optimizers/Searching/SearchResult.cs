namespace Metaheur.Optimizers;

/// <summary>A new best value, with the evaluations and seconds spent when it was found.</summary>
public readonly record struct Improvement(long Evaluations, double Seconds, double Value);

/// <summary>The best point that a search evaluated.</summary>
public sealed class SearchResult
{
    private const string ExceptionKey = "Metaheur.SearchResult";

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

    public SearchStopReason StopReason { get; internal init; }

    /// <summary>How many points <see cref="SearchOptions.SkipErrors"/> counted as unusable.</summary>
    public long SkippedErrors { get; internal init; }

    public Exception? FirstSkippedError { get; internal init; }

    /// <summary>
    /// How many of the optimiser's points held NaN, which the search replaced before it evaluated them. The result is
    /// true all the same, but the optimiser has a fault.
    /// </summary>
    public long RepairedPoints { get; internal init; }

    internal Cost Cost { get; }

    /// <summary>What the optimiser wants its user to know, in order.</summary>
    internal IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Whether the budget or a cancellation ended the search, and not the optimiser.</summary>
    internal bool WasCutShort { get; init; }

    /// <inheritdoc cref="Search.ValueTotal"/>
    internal double ValueTotal { get; init; }

    /// <summary>The best solution, if it was submitted whole and not evaluated as a point.</summary>
    internal ISolution? Solution { get; init; }

    /// <summary>
    /// What a search had found before this exception ended it. Null if it had no usable point, or if the exception did
    /// not come out of a search.
    /// </summary>
    public static SearchResult? Before(Exception error) => error.Data[ExceptionKey] as SearchResult;

    /// <summary>The exception itself carries the result, so that callers can still catch it by its own type.</summary>
    internal static void Attach(SearchResult? result, Exception error)
    {
        if (error.Data.IsReadOnly)
            return;

        // An inner search, or an earlier one that threw the same object, may have left its own.
        error.Data.Remove(ExceptionKey);
        if (result is not null)
            error.Data[ExceptionKey] = result;
    }
}

/// <summary>A search ended without a usable value, or its objective has no minimum.</summary>
public sealed class SearchFailedException(string message, Exception? cause = null) : Exception(message, cause);
