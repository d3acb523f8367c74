namespace Metaheur.Runner;

/// <summary>One finished run. A failed one has a <paramref name="Failure"/> and no best value.</summary>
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
    public string Status => Failure is null ? "ok" : "failed";

    /// <summary>The best value, with failed runs last.</summary>
    public double Score => Best ?? double.PositiveInfinity;
}

/// <summary>The best shape of a fitting run, as JSON, with its measurements.</summary>
internal sealed record FitRecord(int ControlPoints, double MaxError, double RmsError, double Aic, string Shape);
