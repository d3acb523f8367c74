using System.Diagnostics;

namespace Metaheur.Optimizers;

/// <summary>The best point of a search so far, and the trace of how it got there.</summary>
internal sealed class Incumbent(int dimension, IProgress<Improvement>? progress)
{
    /// <summary>Beyond this many entries the trace is thinned, so that a long run's memory stays small.</summary>
    private const int FullTrace = 4096;

    /// <summary>A thinned trace keeps one entry for each 0.1% of growth in evaluations.</summary>
    private const double ThinnedSpacing = 1.001;

    private readonly long started = Stopwatch.GetTimestamp();
    private readonly List<Improvement> trace = [];
    private readonly double[] point = new double[dimension];
    private int length;

    public Cost Cost { get; private set; } = Cost.Worst;

    public ISolution? Solution { get; private set; }

    public ReadOnlySpan<double> X => point.AsSpan(0, length);

    /// <summary>Since the search began.</summary>
    public double Seconds => (Stopwatch.GetTimestamp() - started) / (double)Stopwatch.Frequency;

    public void Replace(ReadOnlySpan<double> x, Cost cost, ISolution? solution, long evaluations)
    {
        x.CopyTo(point);
        length = x.Length;
        Cost = cost;
        Solution = solution;
        if (cost.Violation > 0)
            return;
        if (trace.Count > FullTrace && trace[^1].Evaluations < trace[^2].Evaluations * ThinnedSpacing)
            trace.RemoveAt(trace.Count - 1);
        trace.Add(new Improvement(evaluations, Seconds, cost.Value));
        progress?.Report(trace[^1]);
    }

    /// <exception cref="SearchFailedException">There is no usable point.</exception>
    public SearchResult ToResult(long evaluations, bool wasCutShort, double submittedTotal)
    {
        if (!Cost.IsUsable)
        {
            throw new SearchFailedException(
                evaluations == 0
                    ? "the search ended before any evaluation"
                    : $"none of {evaluations} evaluations gave a usable value; each was NaN or infinite"
            );
        }
        return new SearchResult(X.ToArray(), Cost, evaluations, Seconds, [.. trace])
        {
            Solution = Solution,
            WasCutShort = wasCutShort,
            SubmittedTotal = submittedTotal,
        };
    }
}
