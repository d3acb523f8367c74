using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Metaheur.Runner;

/// <summary>The share of all pairs of a run and a target that have been reached, by evaluations: the empirical distribution of running times.</summary>
internal sealed class TargetCurves(long budget)
{
    private const int Steps = 80,
        Targets = 51;

    private readonly Dictionary<string, (double[] Reached, double Pairs)> counts = [];
    private bool hasKnown,
        hasUnknown;
    private double longest = 10;

    public void Add(Ranking ranking, IGrouping<string, ScoredRun>[] runs)
    {
        double best = ranking.Standings.Min(standing => standing.Best);
        (hasKnown, hasUnknown) = (hasKnown || ranking.Group.KnowsOptimum, hasUnknown || !ranking.Group.KnowsOptimum);
        double[] targets =
        [
            .. Enumerable
                .Range(0, Targets)
                .Select(k =>
                    ranking.Group.KnowsOptimum
                        ? Math.Pow(10, 2 - (k / 5.0))
                        : best + (Math.Abs(best) * Math.Pow(10, 1 - (k / 12.5)))
                ),
        ];
        foreach (IGrouping<string, ScoredRun> group in runs)
        {
            var (reached, pairs) = counts.GetValueOrDefault(group.Key, (new double[Steps + 1], 0));
            foreach (ScoredRun run in group)
            {
                int next = 0;
                foreach (Improvement step in run.Record.Trace)
                {
                    for (; next < Targets && run.ScoreOf(step.Value) <= targets[next]; next++)
                        reached[
                            Math.Min(Steps, (int)Math.Ceiling(Steps * Math.Log(step.Evaluations, Math.Max(budget, 10))))
                        ]++;
                }

                longest = Math.Max(longest, run.Record.Evaluations);
            }

            counts[group.Key] = (reached, pairs + (Targets * group.Count()));
        }
    }

    public Drawing Draw(Palette palette)
    {
        PlotModel plot = Drawing.Plot(
            new LogarithmicAxis
            {
                Title = "evaluations",
                Minimum = 1,
                Maximum = longest,
            },
            new LinearAxis
            {
                Title = "share of targets reached",
                Minimum = 0,
                Maximum = 1.01,
            }
        );
        foreach (
            var (optimizer, (reached, pairs)) in counts
                .OrderByDescending(pair => pair.Value.Reached.Sum() / pair.Value.Pairs)
                .Take(28)
        )
        {
            LineSeries line = palette.Line(
                optimizer,
                reached.Select(
                    (_, step) =>
                        new DataPoint(
                            Math.Pow(Math.Max(budget, 10), (double)step / Steps),
                            reached[..(step + 1)].Sum() / pairs
                        )
                )
            );
            line.Title += $" ({Figure.Fixed(reached.Sum() / pairs, 3)})";
            plot.Series.Add(line);
        }

        string[] kinds =
        [
            hasKnown ? "errors from 100 down to 1e-8" : "",
            hasUnknown ? "from 1000% down to 0.1% above the best value found" : "",
        ];
        return Drawing.Of(
            "targets",
            plot,
            $"Each run has {Targets} targets: {string.Join("; or, where the optimum is unknown, ", kinds.Where(kind => kind.Length > 0))}. Higher is better, and the legend gives the final share.",
            height: 400
        );
    }
}
