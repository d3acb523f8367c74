namespace Metaheur.Runner;

/// <summary>A page that needs no other file. All text passes through here and is escaped, and the page's policy forbids scripts and requests besides.</summary>
internal sealed class HtmlPage
{
    private const string Style = """
        body { font: 15px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 1180px; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
        h1 { margin-bottom: .5rem } h2 { margin-top: 2.2rem; border-bottom: 1px solid #ddd } h3 { margin: 1.8rem 0 .3rem }
        p { max-width: 56rem } .lead { font-size: 1.15rem; background: #f0f6fb; border-left: 4px solid #0072b2; padding: .7rem 1rem } .note, figcaption { color: #555; font-size: .9rem }
        .scroll { overflow-x: auto } table { border-collapse: collapse; font-variant-numeric: tabular-nums; margin: .5rem 0; font-size: .85rem }
        th, td { padding: .2rem .45rem; text-align: right; white-space: nowrap } th:first-child, td:first-child { text-align: left }
        th { border-bottom: 1px solid #888; white-space: normal; overflow-wrap: normal } tr:nth-child(even) { background: #f6f6f6 }
        figure { display: inline-block; vertical-align: top; margin: .5rem .5rem .5rem 0; max-width: 100% } figure svg { max-width: 100%; height: auto } figcaption { width: 0; min-width: 100% }
        pre { background: #f6f6f6; padding: .8rem; overflow-x: auto } summary { cursor: pointer; padding: .15rem 0 }
        """;

    private readonly StringBuilder html = new();
    private int figures;

    public HtmlPage(string title)
    {
        html.Append(
            """<!DOCTYPE html><html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">"""
        );
        html.Append(
            """<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:"><link rel="icon" href="data:,">"""
        );
        Text("title", title).html.Append("<style>").Append(Style).Append("</style></head><body>\n");
        Text("h1", title);
    }

    public HtmlPage Text(string tag, string text, string? cssClass = null)
    {
        html.Append('<')
            .Append(tag)
            .Append(cssClass is null ? "" : $" class=\"{cssClass}\"")
            .Append('>')
            .Append(Svg.Escaped(text))
            .Append("</")
            .Append(tag)
            .Append(">\n");
        return this;
    }

    public HtmlPage Table(string[] headings, IEnumerable<string[]> rows)
    {
        html.Append("<div class=\"scroll\"><table>");
        foreach (var (cells, tag) in rows.Select(row => (row, "td")).Prepend((headings, "th")))
            html.Append("<tr>")
                .AppendJoin("", cells.Select(cell => $"<{tag}>{Svg.Escaped(cell)}</{tag}>"))
                .Append("</tr>\n");
        html.Append("</table></div>\n");
        return this;
    }

    /// <summary>Each drawing numbers its clip paths from 1, so on one page they need a prefix.</summary>
    public HtmlPage Figure(Drawing drawing)
    {
        string svg = drawing
            .Svg.Replace("id=\"clipPath", $"id=\"f{++figures}c", StringComparison.Ordinal)
            .Replace("\"url(#clipPath", $"\"url(#f{figures}c", StringComparison.Ordinal);
        html.Append("<figure>").Append(svg);
        Text("figcaption", drawing.Caption).html.Append("</figure>\n");
        return this;
    }

    public HtmlPage Folded(string summary, Action contents)
    {
        html.Append("<details>");
        Text("summary", summary);
        contents();
        html.Append("</details>\n");
        return this;
    }

    public void Save(string path) => AtomicFile.WriteText(path, $"{html}</body></html>\n");
}
