namespace Metaheur.Runner;

/// <summary>
/// One finished run. A failed one has a <paramref name="Failure"/> and no trace, but keeps the best feasible point
/// that it had found, if any.
/// </summary>
internal sealed record RunRecord(
    string Pairing,
    int Run,
    ulong Seed,
    string? Failure,
    double? Best,
    long Evaluations,
    double Seconds,
    double[] X,
    Improvement[] Trace,
    FitRecord? Fit
)
{
    public Maker Maker { get; init; } = Maker.Unrecorded;

    /// <summary>Null in format 1.</summary>
    public SearchStopReason? Stop { get; init; }

    /// <summary>Whether it drew from its random stream. Null in format 1.</summary>
    public bool? UsedRandomness { get; init; }

    /// <summary>What went wrong without ending the run, such as errors that were skipped.</summary>
    public string? Warning { get; init; }

    /// <summary>
    /// Where the user's code threw the exception that ended the run, or else the first that was skipped.
    /// </summary>
    public string? Stack { get; init; }

    /// <summary>The number of its log of evaluations, in the store that it was read from.</summary>
    public long? Log { get; init; }

    public bool HasEvaluations => Log is not null;

    public string Status => Failure is null ? "ok" : "failed";

    /// <summary>The best value, with failed runs last.</summary>
    public double Score => Failure is null && Best is { } best ? best : double.PositiveInfinity;
}

/// <summary>The best shape of a fitting run, as JSON, with its measurements.</summary>
internal sealed record FitRecord(int ControlPoints, double MaxError, double RmsError, double Aic, string Shape);

/// <summary>
/// What came of trying a run: no record if it was interrupted, and a log only if its problem is costly.
/// </summary>
internal readonly record struct RunAttempt(RunRecord? Record, EvaluationLog? Log);
