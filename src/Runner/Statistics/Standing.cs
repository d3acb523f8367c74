namespace Metaheur.Runner;

/// <summary>How one optimiser did in one arena.</summary>
internal sealed class Standing
{
    /// <param name="runs">Its runs.</param>
    /// <param name="goal">The score that counts as a success.</param>
    /// <param name="compared">What tests see of a run.</param>
    public Standing(IGrouping<string, ScoredRun> runs, double goal, Func<ScoredRun, double> compared)
    {
        (Optimizer, Scores, Failed) = (
            runs.Key,
            [.. runs.Select(run => run.Score).Order()],
            runs.Count(run => run.Record.Failure is not null)
        );
        (Evaluations, Seconds) = (
            Quantiles.Median(runs.Select(run => (double)run.Record.Evaluations)),
            Quantiles.Median(runs.Select(run => run.Record.Seconds))
        );
        int successes = runs.Count(run => run.Reached(goal) is not null);
        SuccessRate = (double)successes / Scores.Length;
        ExpectedRunningTime =
            successes == 0 ? null : runs.Sum(run => (double)(run.Reached(goal) ?? run.Record.Evaluations)) / successes;
        Compared = [.. runs.Select(compared).Order()];
    }

    public string Optimizer { get; }

    /// <summary>Ascending.</summary>
    public double[] Scores { get; }

    /// <summary>The runs as tests see them, ascending.</summary>
    public double[] Compared { get; }

    public int Failed { get; }

    public double Median => Quantiles.Of(Scores, 0.5);

    public (double Low, double High) Interval => Quantiles.MedianInterval(Scores);

    public double LowerQuartile => Quantiles.Of(Scores, 0.25);

    public double UpperQuartile => Quantiles.Of(Scores, 0.75);

    public double Best => Scores[0];

    public double SuccessRate { get; }

    /// <summary>The evaluations that all runs spent until success or their end, for each success; null without one.</summary>
    public double? ExpectedRunningTime { get; }

    /// <summary>The median over the runs, as is <see cref="Seconds"/>.</summary>
    public double Evaluations { get; }

    public double Seconds { get; }
}
