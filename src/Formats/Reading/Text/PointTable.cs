namespace Metaheur.Formats;

/// <summary>
/// Points from delimited text: a list with a point on each row, an airfoil, or a matrix of heights. A sample of the
/// first lines settles the layout and the columns, and then the rows are streamed, so the text is never held whole.
/// </summary>
internal static class PointTable
{
    /// <summary>Empirical: enough for the rows to outnumber the lines of an instrument's preamble.</summary>
    public const int SampleLines = 5000;

    /// <summary>Ends the sample sooner where lines are long, as a wide matrix's are.</summary>
    private const int SampleCharacters = 4 << 20;

    /// <param name="lines">At the start of the text.</param>
    /// <param name="options">What the user chose.</param>
    /// <param name="leadsWithXyz">The format puts coordinates first, and colours or normals after.</param>
    public static PointFile Read(TextLines lines, ReadOptions options, bool leadsWithXyz = false)
    {
        List<string> sample = ReadSample(lines);
        var layout = new TableLayout(sample, options.DecimalMark);
        var rows = new TableRows(lines, sample, layout, mayBeRagged: options.Columns is not null);
        bool isMatrix = options.Spacing is not null || (!leadsWithXyz && HeightMatrix.Suits(layout, options));
        if (isMatrix)
            return HeightMatrix.Read(layout, rows, options);

        if (options.Columns is null)
            layout.RequireNumericAxes();
        var choice = ColumnChoice.Make(
            layout.Headings,
            layout.NumericColumns,
            options,
            leadsWithXyz,
            layout.FirstColumn
        );
        var collector = new PointCollector(choice);
        rows.ReadAll(choice.Needed, choice.Weight, collector.Add);

        string? order = null;
        bool couldBeAirfoil = choice is { Axes.Length: 2, Weight: null };
        if (couldBeAirfoil && LednicerAirfoil.TryJoinSides(collector.Points))
            order = "an airfoil in Lednicer order, joined from trailing edge to trailing edge";
        return collector.ToFile([order, .. rows.Remarks()]);
    }

    private static List<string> ReadSample(TextLines lines)
    {
        List<string> sample = [];
        int characters = 0;
        while (sample.Count < SampleLines && characters < SampleCharacters)
        {
            if (!lines.TryRead(out ReadOnlySpan<char> line))
                break;
            sample.Add(line.TrimStart('\uFEFF').ToString());
            characters += line.Length;
        }

        return sample;
    }
}
