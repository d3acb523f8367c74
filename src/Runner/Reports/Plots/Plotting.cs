using System.Xml;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Metaheur.Runner;

/// <summary>The parts that all plots are made of, so that they look alike.</summary>
internal static class Plotting
{
    /// <summary>Takes the place of a range of zero, which an axis cannot show and nothing can be divided by.</summary>
    public const double SmallestRange = 1e-300;

    /// <summary>In pixels, between an axis's numbers and its title.</summary>
    public const double AxisTitleDistance = 10;

    private const int LongestLabel = 60;

    // Ticks outside this range of sizes are written with an exponent.
    private const double SmallestPlainTick = 1e-3;
    private const double LargestPlainTick = 1e8;
    private const double LargestPlainPower = 1e5;

    private static OxyColor GridColour => OxyColor.FromRgb(234, 234, 234);

    public static PlotModel Plot(Axis across, Axis up)
    {
        var plot = new PlotModel
        {
            Background = OxyColors.White,
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = "Helvetica, Arial, sans-serif",
            PlotAreaBorderColor = OxyColors.Gray,
            Padding = new OxyThickness(left: 8, top: 10, right: 18, bottom: 6),
        };
        AddAxis(plot, across, AxisPosition.Bottom);
        AddAxis(plot, up, AxisPosition.Left);
        return plot;
    }

    /// <summary>An axis from 0 to 1.</summary>
    public static LinearAxis ParameterAxis(string title) =>
        new()
        {
            Title = title,
            Minimum = 0,
            Maximum = 1,
        };

    public static LineSeries Line(
        IEnumerable<DataPoint> points,
        OxyColor colour,
        double thickness,
        string? title = null
    )
    {
        var line = new LineSeries
        {
            Color = colour,
            StrokeThickness = thickness,
            Title = title is null ? null : Label(title),
            MinimumSegmentLength = 1,
            LineJoin = LineJoin.Round,
        };
        line.Points.AddRange(points);
        return line;
    }

    public static ScatterSeries Dots(IEnumerable<DataPoint> points, OxyColor colour, double size, string? title = null)
    {
        var dots = new ScatterSeries
        {
            MarkerType = MarkerType.Circle,
            MarkerSize = size,
            MarkerFill = colour,
            Title = title,
        };
        dots.Points.AddRange(points.Select(point => new ScatterPoint(point.X, point.Y)));
        return dots;
    }

    /// <summary>Users' text as a plot can take it: short, valid in XML, and not mistaken for a subscript.</summary>
    public static string Label(string text)
    {
        static char Valid(char letter) => XmlConvert.IsXmlChar(letter) && !char.IsControl(letter) ? letter : '?';

        // OxyPlot reads _{ and ^{ as markup, unless a space of zero width parts them.
        string valid = string.Concat(text.Take(LongestLabel).Select(Valid));
        return valid.Replace("{", "\u200B{", StringComparison.Ordinal);
    }

    public static string Tick(double value)
    {
        bool isPlain = Math.Abs(value) is 0 or (>= SmallestPlainTick and < LargestPlainTick);
        return value.ToString(isPlain ? "0.#########" : "0.###e0", CultureInfo.InvariantCulture);
    }

    /// <summary>For a logarithmic axis, whose ticks have one digit and may be huge.</summary>
    public static string PowerTick(double value) =>
        value >= LargestPlainPower ? value.ToString("0.###e0", CultureInfo.InvariantCulture) : Tick(value);

    private static void AddAxis(PlotModel plot, Axis axis, AxisPosition position)
    {
        axis.Position = position;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = GridColour;
        axis.MinorTickSize = 0;
        axis.AxisTitleDistance = AxisTitleDistance;
        axis.LabelFormatter ??= Tick;
        plot.Axes.Add(axis);
    }
}
