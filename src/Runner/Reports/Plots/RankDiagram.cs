using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;

namespace Metaheur.Runner;

/// <summary>Demšar's critical-difference diagram, with the groups of the pairwise tests in place of one critical distance.</summary>
internal static class RankDiagram
{
    public static Drawing Draw(OverallRanking overall, Palette palette)
    {
        int count = overall.Optimizers.Count,
            half = (count + 1) / 2;
        List<(int First, int Last)> groups = [];
        for (int first = 0, last = 0; first < count; last = Math.Max(last, ++first))
        {
            while (
                last + 1 < count
                && Enumerable
                    .Range(first, last + 1 - first)
                    .All(other => !overall.Beats(other, last + 1) && !overall.Beats(last + 1, other))
            )
                last++;
            if (last > first && (groups.Count == 0 || last > groups[^1].Last))
                groups.Add((first, last));
        }

        double top = 1 + (0.5 * groups.Count),
            wing = 0.55 * (count - 1);
        var ranks = new LinearAxis
        {
            Title = "mean rank",
            Minimum = 1 - wing,
            Maximum = count + wing,
            MajorStep = 1 + (count / 14),
            TickStyle = TickStyle.None,
            LabelFormatter = rank => rank >= 1 && rank <= count ? Figure.Fixed(rank, 0) : "",
        };
        PlotModel plot = Drawing.Plot(
            ranks,
            new LinearAxis
            {
                Minimum = -0.1,
                Maximum = top + half,
                StartPosition = 1,
                EndPosition = 0,
                IsAxisVisible = false,
            }
        );
        (ranks.Position, ranks.MajorGridlineStyle, plot.PlotAreaBorderThickness) = (
            AxisPosition.Top,
            LineStyle.None,
            new OxyThickness(0)
        );
        plot.Series.Add(Drawing.Line([new(1, 0), new(count, 0)], OxyColors.Black, 1));
        foreach (var (place, name) in overall.Optimizers.Index())
        {
            double rank = overall.MeanRanks[place],
                row = top + (place < half ? place : count - 1 - place),
                edge = place < half ? 1 - (0.1 * wing) : count + (0.1 * wing);
            plot.Series.Add(Drawing.Line([new(rank, 0), new(rank, row), new(edge, row)], palette.ColourOf(name), 1.5));
            plot.Annotations.Add(
                new TextAnnotation
                {
                    Text = $"{Drawing.Label(name)} ({Figure.Fixed(rank, 1)})",
                    TextPosition = new DataPoint(edge + ((place < half ? -0.03 : 0.03) * wing), row),
                    TextHorizontalAlignment = place < half ? HorizontalAlignment.Right : HorizontalAlignment.Left,
                    TextVerticalAlignment = VerticalAlignment.Middle,
                    StrokeThickness = 0,
                    ClipByXAxis = false,
                }
            );
        }

        foreach (var (row, (first, last)) in groups.Index())
            plot.Series.Add(
                Drawing.Line(
                    [
                        new(overall.MeanRanks[first] - (0.02 * wing), 0.5 * (row + 1)),
                        new(overall.MeanRanks[last] + (0.02 * wing), 0.5 * (row + 1)),
                    ],
                    OxyColors.Black,
                    4
                )
            );
        return Drawing.Of(
            "critical-difference",
            plot,
            "Left is better. A bar joins optimisers that Wilcoxon's test with Holm's correction cannot tell apart.",
            height: 70 + (int)(24 * (top + half))
        );
    }
}
