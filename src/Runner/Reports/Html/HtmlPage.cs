namespace Metaheur.Runner;

/// <summary>
/// A page that needs no other file. All text passes through here and is escaped, and the page's policy forbids scripts
/// and requests besides.
/// </summary>
internal sealed class HtmlPage
{
    private const string Head =
        """<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">"""
        + """<meta name="viewport" content="width=device-width, initial-scale=1">"""
        + $"""<meta http-equiv="Content-Security-Policy" content="{Policy}">"""
        + """<link rel="icon" href="data:,">""";

    private const string Policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

    private const string Style =
        "body { font: 15px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 1180px; "
        + "margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }\n"
        + "h1 { margin-bottom: .5rem } "
        + "h2 { margin-top: 2.2rem; border-bottom: 1px solid #ddd } "
        + "h3 { margin: 1.8rem 0 .3rem }\n"
        + "p { max-width: 56rem } "
        + ".lead { font-size: 1.15rem; background: #f0f6fb; border-left: 4px solid #0072b2; "
        + "padding: .7rem 1rem } "
        + ".note, figcaption { color: #555; font-size: .9rem }\n"
        + ".scroll { overflow-x: auto } "
        + "table { border-collapse: collapse; font-variant-numeric: tabular-nums; margin: .5rem 0; "
        + "font-size: .85rem }\n"
        + "th, td { padding: .2rem .45rem; text-align: right; white-space: nowrap } "
        + "th:first-child, td:first-child { text-align: left }\n"
        + "th { border-bottom: 1px solid #888; white-space: normal; overflow-wrap: normal } "
        + "tr:nth-child(even) { background: #f6f6f6 }\n"
        + "figure { display: inline-block; vertical-align: top; margin: .5rem .5rem .5rem 0; max-width: 100% } "
        + "figure svg { max-width: 100%; height: auto } "
        + "figcaption { width: 0; min-width: 100% }\n"
        + "pre { background: #f6f6f6; padding: .8rem; overflow-x: auto } "
        + "summary { cursor: pointer; padding: .15rem 0 }";

    private readonly StringBuilder html = new();
    private int figureCount;

    public HtmlPage(string title)
    {
        html.Append(Head);
        Element("title", title);
        html.Append("<style>" + Style + "</style></head><body>\n");
        Element("h1", title);
    }

    public void Section(string title) => Element("h2", title);

    public void Subsection(string title) => Element("h3", title);

    public void Paragraph(string text) => Element("p", text);

    /// <summary>The paragraph that stands out with the page's conclusion.</summary>
    public void Lead(string text) => Element("p", text, cssClass: "lead");

    /// <summary>A paragraph in small print.</summary>
    public void Note(string text) => Element("p", text, cssClass: "note");

    public void Preformatted(string text) => Element("pre", text);

    public void Table(string[] headings, IEnumerable<string[]> rows)
    {
        html.Append("<div class=\"scroll\"><table>");
        Row("th", headings);
        foreach (string[] row in rows)
            Row("td", row);
        html.Append("</table></div>\n");
    }

    public void Figure(Drawing drawing)
    {
        // Each drawing numbers its clip paths from 1, so on one page they need a prefix.
        figureCount++;
        string prefix = $"f{figureCount}c";
        string svg = drawing.Svg.Replace("id=\"clipPath", $"id=\"{prefix}", StringComparison.Ordinal);
        svg = svg.Replace("\"url(#clipPath", $"\"url(#{prefix}", StringComparison.Ordinal);

        html.Append("<figure>").Append(svg);
        Element("figcaption", drawing.Caption);
        html.Append("</figure>\n");
    }

    /// <summary>What <paramref name="addContents"/> adds is hidden until the reader clicks the summary.</summary>
    public void Folded(string summary, Action addContents)
    {
        html.Append("<details>");
        Element("summary", summary);
        addContents();
        html.Append("</details>\n");
    }

    public void Save(string path) => AtomicFile.WriteText(path, $"{html}</body></html>\n");

    private void Element(string tag, string text, string? cssClass = null)
    {
        string attribute = cssClass is null ? "" : $" class=\"{cssClass}\"";
        html.Append(CultureInfo.InvariantCulture, $"<{tag}{attribute}>{Svg.Escaped(text)}</{tag}>\n");
    }

    private void Row(string cellTag, string[] cells)
    {
        html.Append("<tr>");
        foreach (string cell in cells)
            html.Append(CultureInfo.InvariantCulture, $"<{cellTag}>{Svg.Escaped(cell)}</{cellTag}>");
        html.Append("</tr>\n");
    }
}
