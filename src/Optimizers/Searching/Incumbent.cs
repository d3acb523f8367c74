using System.Diagnostics;

namespace Metaheur.Optimizers;

/// <summary>The best point of a search so far, and the trace of how it got there.</summary>
internal sealed class Incumbent(int dimension, SearchOptions options)
{
    /// <summary>Beyond this many entries the trace is thinned, so that a long run's memory stays small.</summary>
    private const int FullTrace = 4096;

    /// <summary>A thinned trace keeps one entry for each 0.1% of growth in evaluations.</summary>
    private const double ThinnedSpacing = 1.001;

    private readonly long started = Stopwatch.GetTimestamp();
    private readonly List<Improvement> trace = [];
    private readonly double[] point = new double[dimension];
    private int length;

    /// <summary>A copy of the point for callbacks, made when one first needs it.</summary>
    private IReadOnlyList<double>? snapshot;

    public Cost Cost { get; private set; } = Cost.Worst;

    /// <summary>The count of evaluations when it was found.</summary>
    public long FoundAt { get; private set; }

    public IReadOnlyList<Improvement> Trace => trace;

    public ISolution? Solution { get; private set; }

    public ReadOnlySpan<double> X => point.AsSpan(0, length);

    /// <summary>Since the search began.</summary>
    public double Seconds =>
        options.Clock?.Invoke() ?? (Stopwatch.GetTimestamp() - started) / (double)Stopwatch.Frequency;

    public void Replace(ReadOnlySpan<double> x, Cost cost, ISolution? solution, long evaluations)
    {
        x.CopyTo(point);
        length = x.Length;
        Cost = cost;
        Solution = solution;
        FoundAt = evaluations;
        snapshot = null;
        if (cost.Violation == 0)
            ExtendTrace();
        options.OnImprovement?.Invoke(ProgressAt(evaluations));
    }

    public SearchProgress ProgressAt(long evaluations)
    {
        snapshot ??= Array.AsReadOnly(X.ToArray());
        return new SearchProgress(snapshot, Cost, evaluations, Seconds);
    }

    private void ExtendTrace()
    {
        if (trace.Count > FullTrace && trace[^1].Evaluations < trace[^2].Evaluations * ThinnedSpacing)
            trace.RemoveAt(trace.Count - 1);
        trace.Add(new Improvement(FoundAt, Seconds, Cost.Value));
        options.Progress?.Report(trace[^1]);
    }
}
