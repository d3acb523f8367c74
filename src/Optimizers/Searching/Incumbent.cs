using System.Diagnostics;

namespace Metaheur.Optimizers;

/// <summary>The best point of a search so far, and the trace of how it got there.</summary>
internal sealed class Incumbent(int dimension, IProgress<Improvement>? progress)
{
    /// <summary>Beyond this many entries the trace keeps one for each 0.1% of growth in evaluations.</summary>
    private const int FullTrace = 4096;

    private readonly long started = Stopwatch.GetTimestamp();
    private readonly List<Improvement> trace = [];
    private readonly double[] point = new double[dimension];
    private int length;

    public Cost Cost { get; private set; } = Cost.Worst;

    public Draft? Draft { get; private set; }

    public ReadOnlySpan<double> X => point.AsSpan(0, length);

    public double Seconds => (Stopwatch.GetTimestamp() - started) / (double)Stopwatch.Frequency;

    public void Replace(ReadOnlySpan<double> x, Cost cost, Draft? draft, long evaluations)
    {
        x.CopyTo(point);
        (length, Cost, Draft) = (x.Length, cost, draft);
        if (cost.Violation > 0)
            return;
        if (trace.Count > FullTrace && trace[^1].Evaluations < trace[^2].Evaluations * 1.001)
            trace.RemoveAt(trace.Count - 1);
        trace.Add(new Improvement(evaluations, Seconds, cost.Value));
        progress?.Report(trace[^1]);
    }

    public SearchResult ToResult(long evaluations, bool wasCutShort) =>
        Cost.IsUsable
            ? new SearchResult(X.ToArray(), Cost, evaluations, Seconds, [.. trace], Draft) { WasCutShort = wasCutShort }
            : throw new SearchFailedException(
                evaluations == 0
                    ? "the search ended before any evaluation"
                    : $"none of {evaluations} evaluations gave a usable value; each was NaN or infinite"
            );
}
