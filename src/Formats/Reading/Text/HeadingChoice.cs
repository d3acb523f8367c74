namespace Metaheur.Formats;

/// <summary>Picks a table's headings from the lines above its data, among titles, comments and units.</summary>
/// <param name="dialect">The table's.</param>
/// <param name="numericColumns">The columns that hold numbers.</param>
/// <param name="width">The most cells in a usual row.</param>
internal sealed class HeadingChoice(Dialect dialect, int[] numericColumns, int width)
{
    /// <summary>Empirical: it leaves room for a line of units and one more between the headings and the data.</summary>
    private const int LinesSearched = 3;

    /// <summary>
    /// Of the last few lines that have a word for each column, one that names axes, or else the last that is not
    /// units. Empty if there is none.
    /// </summary>
    public string[] Among(IEnumerable<string> linesAbove)
    {
        IEnumerable<string> searched = linesAbove.Where(line => line.Any(char.IsLetter)).TakeLast(LinesSearched);
        string[][] candidates = [.. searched.Select(HeadingsIn).OfType<string[]>()];
        string[]? namingAxes = candidates.LastOrDefault(row => row.Count(Heading.NamesAxis) >= 2);
        if (namingAxes is not null)
            return namingAxes;

        // Two words above two columns are as likely a title, such as an airfoil's "CLARK Y".
        if (dialect.IsSpaced && width == 2)
            return [];
        return candidates.LastOrDefault(row => !row.All(IsUnit)) ?? [];
    }

    /// <summary>The line's cells if it has a word for each column of numbers, even as a comment; else null.</summary>
    public string[]? HeadingsIn(string line)
    {
        string uncommented = line.TrimStart(' ').TrimStart('#', '%', '/', '!');
        string[] row = dialect.Cells(uncommented);

        // White space cuts "x (mm)" in two, and the unit would pass for the next column's heading.
        if (dialect.IsSpaced)
            row = [.. row.Where((cell, column) => column == 0 || !IsUnit(cell))];

        // Any sentence has many words, so between spaces their number must be exact.
        bool spansTable = row.Length == width || (!dialect.IsSpaced && row.Length > numericColumns[^1]);
        bool hasWords = numericColumns.All(column => column < row.Length && !dialect.IsNumber(row[column]));
        return spansTable && hasWords ? row : null;
    }

    private static bool IsUnit(string cell) => cell is ['(' or '[', ..];
}
