namespace Metaheur.Runner;

/// <summary>
/// The look of every page, chosen by eye. Figures stand side by side as far as the window allows, and what is too wide
/// for a phone scrolls by itself, so that the page never does.
/// </summary>
internal static class PageStyle
{
    public const string Css = """
        body { font: 15px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 1800px;
            margin: 1.5rem auto; padding: 0 clamp(.75rem, 2vw, 2rem); overflow-wrap: anywhere }
        h1 { margin-bottom: .5rem; line-height: 1.2 }
        h2 { margin-top: 2rem; border-bottom: 1px solid #ddd }
        h3 { margin: 1.8rem 0 .3rem }
        h4 { margin: .8rem 0 .2rem }
        a { color: #005a8c }
        nav ul { display: flex; flex-wrap: wrap; gap: .1rem 1.3rem; list-style: none; margin: .2rem 0; padding: 0 }
        nav ul + ul { font-size: .9rem }
        p { max-width: 72rem }
        .lead, .warning { max-width: none; padding: .7rem 1rem; white-space: pre-line }
        .lead { font-size: 1.1rem; background: #f0f6fb; border-left: 4px solid #0072b2 }
        .warning { background: #fdf3ec; border-left: 4px solid #d55e00 }
        .note, figcaption { color: #555; font-size: .9rem }
        .scroll, .wide { overflow-x: auto }
        table { border-collapse: collapse; font-variant-numeric: tabular-nums; margin: .5rem 0; font-size: .85rem }
        th, td { padding: .2rem .5rem; text-align: right; white-space: nowrap }
        th { border-bottom: 1px solid #888; white-space: normal; overflow-wrap: normal }
        tr { background: #fff }
        tr:nth-child(even) { background: #f6f6f6 }
        tr > :first-child { text-align: left; position: sticky; left: 0; background: inherit;
            white-space: normal; overflow-wrap: normal }
        td:first-child > span { display: block; width: max-content; max-width: 38vw; overflow-wrap: anywhere }
        .prose { text-align: left; white-space: normal; min-width: 19rem }
        .row { display: flex; flex-wrap: wrap; gap: .5rem 1.5rem; align-items: flex-start }
        .row > * { flex: 1 1 400px; min-width: 0 }
        .row > div { flex-basis: 480px }
        .row > div:empty { display: none }
        .row > figure { max-width: 600px }
        figure { margin: .5rem 0 }
        figure svg { display: block; width: 100%; height: auto }
        .wide svg { min-width: 760px; max-width: 1400px }
        dl { display: grid; grid-template-columns: max-content 1fr; gap: .2rem 1rem; margin: .5rem 0 }
        dt { color: #555 }
        dd { margin: 0 }
        pre { background: #f6f6f6; margin: .5rem 0; padding: .8rem; white-space: pre-wrap }
        summary { cursor: pointer; padding: .15rem 0 }
        details[open] { margin-bottom: 1.5rem }
        details > h3 { margin-top: .6rem }
        @media print { figure { break-inside: avoid } }
        """;
}
