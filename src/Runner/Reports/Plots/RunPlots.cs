using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Metaheur.Runner;

/// <summary>Figures of the runs on one problem.</summary>
internal sealed class RunPlots(Ranking ranking, IGrouping<string, ScoredRun>[] runs, Palette palette)
{
    private const int Steps = 48;

    /// <summary>Errors below this are drawn at it, since a logarithmic axis has no zero.</summary>
    private readonly double floor = ranking.Group.KnowsOptimum ? Ranking.Solved / 10 : double.NegativeInfinity;

    public Drawing Convergence(bool bySeconds)
    {
        double When(Improvement step) => bySeconds ? step.Seconds : step.Evaluations;
        ScoredRun[] all = [.. runs.SelectMany(group => group).Where(run => run.Record.Trace.Length > 0)];
        double end = all.Max(run => bySeconds ? run.Record.Seconds : Math.Max(run.Record.Evaluations, 10)),
            start = Math.Clamp(all.Min(run => When(run.Record.Trace[0])), end / 1e5, end / 10);
        double[] times =
        [
            .. Enumerable
                .Range(0, Steps + 1)
                .Select(step => step == Steps ? end : start * Math.Pow(end / start, (double)step / Steps)),
        ];
        var bands = runs.Select(group =>
                (
                    Optimizer: group.Key,
                    Rows: times
                        .Select(time =>
                            (
                                Time: time,
                                Scores: group.Select(run => ScoreAt(run, step => When(step) <= time)).Order().ToArray()
                            )
                        )
                        .Select(row =>
                            (
                                row.Time,
                                Low: Quantiles.Of(row.Scores, 0.25),
                                Median: Quantiles.Of(row.Scores, 0.5),
                                High: Quantiles.Of(row.Scores, 0.75)
                            )
                        )
                        .Where(row => double.IsFinite(row.Median))
                        .ToArray()
                )
            )
            .ToArray();

        PlotModel plot = Drawing.Plot(
            new LogarithmicAxis
            {
                Title = bySeconds ? "seconds" : "evaluations",
                Minimum = start,
                Maximum = end,
            },
            ScoreAxis(bands.SelectMany(band => band.Rows).SelectMany(row => new[] { row.Low, row.Median }))
        );
        foreach (var (optimizer, rows) in bands)
        {
            var band = new AreaSeries
            {
                Fill = OxyColor.FromAColor(34, palette.ColourOf(optimizer)),
                Color = OxyColors.Transparent,
                StrokeThickness = 0,
            };
            band.Points.AddRange(rows.Select(row => new DataPoint(row.Time, row.Low)));
            band.Points2.AddRange(
                rows.Select(row => new DataPoint(row.Time, double.IsFinite(row.High) ? row.High : row.Median))
            );
            plot.Series.Insert(0, band);
            plot.Series.Add(palette.Line(optimizer, rows.Select(row => new DataPoint(row.Time, row.Median))));
        }

        return Drawing.Of(
            bySeconds ? "by-seconds" : "by-evaluations",
            plot,
            $"The best so far by {(bySeconds ? "time" : "evaluations")}: the median run, in a band between the quartiles."
        );
    }

    public Drawing Boxes()
    {
        double[][] scores =
        [
            .. ranking.Standings.Select(standing =>
                standing.Scores.Where(double.IsFinite).Select(score => Math.Max(score, floor)).ToArray()
            ),
        ];
        var names = new LinearAxis
        {
            Minimum = -0.6,
            Maximum = scores.Length - 0.4,
            MajorStep = 1,
            MinorStep = 1,
            StartPosition = 1,
            EndPosition = 0,
            LabelFormatter = place => Drawing.Label(ranking.Standings[(int)Math.Round(place)].Optimizer),
        };
        PlotModel plot = Drawing.Plot(ScoreAxis(scores.SelectMany(row => row)), names);
        (plot.Axes[0].Key, names.Key) = ("score", "name");
        foreach (var (place, row) in scores.Index().Where(item => item.Item.Length > 0))
        {
            OxyColor colour = palette.ColourOf(ranking.Standings[place].Optimizer);
            var box = new BoxPlotSeries
            {
                Stroke = colour,
                Fill = OxyColor.FromAColor(70, colour),
                BoxWidth = 0.6,
                XAxisKey = "name",
                YAxisKey = "score",
                MedianThickness = 2.5,
            };
            box.Items.Add(
                new BoxPlotItem(
                    place,
                    row[0],
                    Quantiles.Of(row, 0.25),
                    Quantiles.Of(row, 0.5),
                    Quantiles.Of(row, 0.75),
                    row[^1]
                )
            );
            plot.Series.Add(box);
        }

        return Drawing.Of(
            "box-plot",
            plot,
            "Final results: the least, the quartiles and the largest of the runs that did not fail.",
            height: 80 + (26 * scores.Length)
        );
    }

    private double ScoreAt(ScoredRun run, Predicate<Improvement> isPast) =>
        Array.FindLastIndex(run.Record.Trace, isPast) is >= 0 and var last
            ? Math.Max(run.ScoreOf(run.Record.Trace[last].Value), floor)
            : double.PositiveInfinity;

    /// <summary>Logarithmic where the scores allow it and span more than a factor of ten.</summary>
    private Axis ScoreAxis(IEnumerable<double> scores)
    {
        double[] shown = [.. scores.Where(double.IsFinite).DefaultIfEmpty(1)];
        double low = shown.Min(),
            high = shown.Max(),
            margin = Math.Max(0.04 * (high - low), Math.Max(1e-6 * Math.Abs(high), 1e-300));
        Axis axis =
            low > 0 && high > 10 * low
                ? new LogarithmicAxis
                {
                    Minimum = low / Math.Pow(high / low, 0.04),
                    Maximum = high * Math.Pow(high / low, 0.04),
                }
                : new LinearAxis
                {
                    Minimum = low - margin,
                    Maximum = high + margin,
                    IntervalLength = 48,
                };
        axis.Title = ranking.Group.KnowsOptimum ? "error" : "objective";
        return axis;
    }
}
