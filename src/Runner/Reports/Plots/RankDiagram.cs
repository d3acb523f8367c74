using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;

namespace Metaheur.Runner;

/// <summary>
/// Demšar's critical-difference diagram, with the groups of the pairwise tests in place of one critical distance.
/// The axis of ranks is at the top. Under it is a bar for each group, and under those the names, in rows: the better
/// half in the left margin and the rest in the right, each joined to its mean rank by a line.
/// </summary>
internal sealed class RankDiagram
{
    /// <summary>Each margin's width, as a share of the range of the ranks.</summary>
    private const double MarginShare = 0.55;

    // As shares of a margin: how far a line reaches into it, the gap from there to the name, and a bar's overhang.
    private const double LineReach = 0.1;
    private const double NameGap = 0.03;
    private const double BarOverhang = 0.02;

    // In rows.
    private const double BarSpacing = 0.5;
    private const double SpaceAboveAxis = 0.1;

    // In pixels.
    private const int RowHeight = 24;
    private const int AxisHeight = 70;

    /// <summary>The step between the axis's numbers grows so that there are no more than this many.</summary>
    private const int MostTicks = 14;

    private readonly OverallRanking overall;
    private readonly List<(int First, int Last)> groups;

    private RankDiagram(OverallRanking overall)
    {
        this.overall = overall;
        groups = Groups(overall);
    }

    private int Count => overall.Optimizers.Count;

    private int CountOnLeft => (Count + 1) / 2;

    private double Margin => MarginShare * (Count - 1);

    private double FirstNameRow => 1 + (BarSpacing * groups.Count);

    private double Rows => FirstNameRow + CountOnLeft;

    public static Drawing Draw(OverallRanking overall, Palette palette) => new RankDiagram(overall).Draw(palette);

    /// <summary>The longest stretches of neighbouring places in which no optimiser beats another.</summary>
    private static List<(int First, int Last)> Groups(OverallRanking overall)
    {
        bool Differ(int a, int b) => overall.Beats(a, b) || overall.Beats(b, a);
        bool CanJoin(int first, int next) => !Enumerable.Range(first, next - first).Any(other => Differ(other, next));

        List<(int First, int Last)> groups = [];
        int count = overall.Optimizers.Count;
        int last = 0;
        for (int first = 0; first < count; first++)
        {
            last = Math.Max(last, first);
            while (last + 1 < count && CanJoin(first, last + 1))
                last++;
            bool isWithinPrevious = groups.Count > 0 && last <= groups[^1].Last;
            if (last > first && !isWithinPrevious)
                groups.Add((first, last));
        }
        return groups;
    }

    private Drawing Draw(Palette palette)
    {
        PlotModel plot = EmptyPlot();
        for (int place = 0; place < Count; place++)
            AddOptimizer(plot, place, palette);
        foreach (var (index, (first, last)) in groups.Index())
        {
            double row = BarSpacing * (index + 1);
            double left = overall.MeanRanks[first] - (BarOverhang * Margin);
            double right = overall.MeanRanks[last] + (BarOverhang * Margin);
            plot.Series.Add(Plotting.Line([new(left, row), new(right, row)], OxyColors.Black, thickness: 4));
        }

        return Drawing.Of(
            "critical-difference",
            plot,
            "Left is better. A bar joins optimisers that Wilcoxon's test with Holm's correction cannot tell apart.",
            height: AxisHeight + (int)(RowHeight * Rows)
        );
    }

    private PlotModel EmptyPlot()
    {
        var ranks = new LinearAxis
        {
            Title = "mean rank",
            Minimum = 1 - Margin,
            Maximum = Count + Margin,
            MajorStep = 1 + (Count / MostTicks),
            TickStyle = TickStyle.None,
            LabelFormatter = rank => rank >= 1 && rank <= Count ? NumberText.Fixed(rank, 0) : "",
        };
        var rowsDownwards = new LinearAxis
        {
            Minimum = -SpaceAboveAxis,
            Maximum = Rows,
            StartPosition = 1,
            EndPosition = 0,
            IsAxisVisible = false,
        };
        PlotModel plot = Plotting.Plot(ranks, rowsDownwards);
        ranks.Position = AxisPosition.Top;
        ranks.MajorGridlineStyle = LineStyle.None;
        plot.PlotAreaBorderThickness = new OxyThickness(0);
        plot.Series.Add(Plotting.Line([new(1, 0), new(Count, 0)], OxyColors.Black, thickness: 1));
        return plot;
    }

    private void AddOptimizer(PlotModel plot, int place, Palette palette)
    {
        string name = overall.Optimizers[place];
        double rank = overall.MeanRanks[place];
        bool isLeft = place < CountOnLeft;

        // The outermost ranks get the highest rows, so that no lines cross.
        double row = FirstNameRow + (isLeft ? place : Count - 1 - place);
        double lineEnd = isLeft ? 1 - (LineReach * Margin) : Count + (LineReach * Margin);
        double nameStart = isLeft ? lineEnd - (NameGap * Margin) : lineEnd + (NameGap * Margin);
        DataPoint[] line = [new(rank, 0), new(rank, row), new(lineEnd, row)];
        plot.Series.Add(Plotting.Line(line, palette.ColourOf(name), thickness: 1.5));
        plot.Annotations.Add(
            new TextAnnotation
            {
                Text = $"{Plotting.Label(name)} ({NumberText.Fixed(rank, 1)})",
                TextPosition = new DataPoint(nameStart, row),
                TextHorizontalAlignment = isLeft ? HorizontalAlignment.Right : HorizontalAlignment.Left,
                TextVerticalAlignment = VerticalAlignment.Middle,
                StrokeThickness = 0,
                ClipByXAxis = false,
            }
        );
    }
}
