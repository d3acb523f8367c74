using System.Text.RegularExpressions;
using OxyPlot;
using OxyPlot.Legends;

namespace Metaheur.Runner;

/// <summary>A finished figure, with a name for its file. Sizes are in pixels, and were chosen by eye.</summary>
internal sealed partial record Drawing(string Name, string Svg, string Caption)
{
    /// <summary>Three figures of this width fit side by side on a desktop, and one reads on a phone.</summary>
    public const int UsualWidth = 460;

    public const int FullWidth = 1150;

    private const int UsualHeight = 340;
    private const int LegendRowHeight = 16;
    private const int LegendEntriesPerRow = 3;

    /// <summary>Whether it needs a row of the page to itself.</summary>
    public bool IsWide { get; private init; }

    /// <summary>Renders a plot. If any series has a title, it gets a legend, and more height for that.</summary>
    public static Drawing Of(
        string name,
        PlotModel plot,
        string caption,
        int width = UsualWidth,
        int height = UsualHeight
    )
    {
        int legendEntries = plot.Series.Count(series => series.Title is not null);
        if (legendEntries > 0)
        {
            plot.Legends.Add(LegendBelow());
            height += LegendRowHeight * (legendEntries / LegendEntriesPerRow);
        }

        return new Drawing(name, ToSvg(plot, width, height), caption) { IsWide = width > UsualWidth };
    }

    private static Legend LegendBelow() =>
        new()
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomLeft,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendSymbolLength = 26,
            LegendPadding = 2,
            LegendMargin = 4,
        };

    /// <summary>An svg element that has a size of its own, and a view box so that a page can shrink it.</summary>
    private static string ToSvg(PlotModel plot, int width, int height)
    {
        const string Opening = "<svg";
        using var measure = new RoomyText();
        string exported = SvgExporter.ExportToString(plot, width, height, isDocument: false, measure);
        string rest = exported[(exported.IndexOf(Opening, StringComparison.Ordinal) + Opening.Length)..];
        string size = $"width=\"{width}\" height=\"{height}\"";
        rest = rest.Replace("width=\"100%\" height=\"100%\"", size, StringComparison.Ordinal);
        rest = ShapeTag().Replace(rest, tag => LongDecimal().Replace(tag.Value, "$1"));
        return $"{Opening} viewBox=\"0 0 {width} {height}\" role=\"img\"{rest}";
    }

    [GeneratedRegex("<poly[^>]*>|<path[^>]*>|<ellipse[^>]*>")]
    private static partial Regex ShapeTag();

    /// <summary>
    /// A tenth of a pixel is enough, and nearly halves a report. Opacities, which start with 0, are left alone.
    /// </summary>
    [GeneratedRegex(@"([1-9]\d*\.\d)\d+")]
    private static partial Regex LongDecimal();

    /// <summary>
    /// The viewer chooses the font, so text gets room for a wide one. OxyPlot's own measure is tight enough to clip
    /// legends.
    /// </summary>
    private sealed class RoomyText()
        : SvgRenderContext(Stream.Null, 1, 1, false, new PdfRenderContext(1, 1, OxyColors.White), OxyColors.White)
    {
        // As shares of the font's size.
        private const double LetterWidth = 0.57;
        private const double LineHeight = 1.2;

        private const double SpareLetters = 0.5;

        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
        {
            double letters = (text?.Length ?? 0) + SpareLetters;
            return new OxySize(letters * LetterWidth * fontSize, LineHeight * fontSize);
        }
    }
}
