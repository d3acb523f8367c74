using System.Text.RegularExpressions;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Metaheur.Runner;

/// <summary>A finished figure, with a name for its file.</summary>
internal sealed partial record Drawing(string Name, string Svg, string Caption)
{
    public static Drawing Of(string name, PlotModel plot, string caption, int width = 570, int height = 360)
    {
        if (plot.Series.Count(series => series.Title is not null) is > 0 and var entries)
        {
            plot.Legends.Add(
                new Legend
                {
                    LegendPlacement = LegendPlacement.Outside,
                    LegendPosition = LegendPosition.BottomLeft,
                    LegendOrientation = LegendOrientation.Horizontal,
                    LegendSymbolLength = 26,
                    LegendPadding = 2,
                    LegendMargin = 4,
                }
            );
            height += 16 * (entries / 3);
        }

        using var measure = new RoomyText();
        string svg = SvgExporter.ExportToString(plot, width, height, isDocument: false, measure);
        svg = svg[svg.IndexOf("<svg", StringComparison.Ordinal)..]
            .Replace(
                "width=\"100%\" height=\"100%\"",
                $"width=\"{width}\" height=\"{height}\"",
                StringComparison.Ordinal
            );
        return new Drawing(
            name,
            $"<svg viewBox=\"0 0 {width} {height}\" role=\"img\"{Tag().Replace(svg[4..], tag => LongDecimal().Replace(tag.Value, "$1"))}",
            caption
        );
    }

    public static PlotModel Plot(Axis across, Axis up)
    {
        (across.Position, up.Position) = (AxisPosition.Bottom, AxisPosition.Left);
        var plot = new PlotModel
        {
            Background = OxyColors.White,
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = "Helvetica, Arial, sans-serif",
            PlotAreaBorderColor = OxyColors.Gray,
            Padding = new OxyThickness(8, 10, 18, 6),
        };
        foreach (Axis axis in new[] { across, up })
        {
            (axis.MajorGridlineStyle, axis.MajorGridlineColor, axis.MinorTickSize, axis.AxisTitleDistance) = (
                LineStyle.Solid,
                OxyColor.FromRgb(234, 234, 234),
                0,
                10
            );
            axis.LabelFormatter ??= Tick;
            plot.Axes.Add(axis);
        }

        return plot;
    }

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

    /// <summary>Users' text as a plot can take it: short, valid in XML, and not mistaken for a subscript.</summary>
    public static string Label(string text) =>
        string.Concat(
                text.Take(60)
                    .Select(letter => System.Xml.XmlConvert.IsXmlChar(letter) && !char.IsControl(letter) ? letter : '?')
            )
            .Replace("{", "\u200B{", StringComparison.Ordinal);

    private static string Tick(double value) =>
        Math.Abs(value) is 0 or (>= 1e-3 and < 1e8)
            ? value.ToString("0.#########", CultureInfo.InvariantCulture)
            : value.ToString("0.###e0", CultureInfo.InvariantCulture);

    [GeneratedRegex("<poly[^>]*>|<path[^>]*>|<ellipse[^>]*>")]
    private static partial Regex Tag();

    /// <summary>A tenth of a pixel is enough, and nearly halves a report. Opacities, which start with 0, are left alone.</summary>
    [GeneratedRegex(@"([1-9]\d*\.\d)\d+")]
    private static partial Regex LongDecimal();

    /// <summary>The viewer chooses the font, so text gets room for a wide one. OxyPlot's own measure is tight enough to clip legends.</summary>
    private sealed class RoomyText()
        : SvgRenderContext(Stream.Null, 1, 1, false, new PdfRenderContext(1, 1, OxyColors.White), OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(((text?.Length ?? 0) + 0.5) * 0.57 * fontSize, 1.2 * fontSize);
    }
}
