namespace Metaheur.Formats;

/// <summary>
/// Streams the rows of a table. Notes may follow the data, but a line that is not a row is an error if it looks like
/// one, or if it has rows after it.
/// </summary>
/// <param name="source">The lines after the sample.</param>
/// <param name="sample">The lines that have been read to find the layout.</param>
/// <param name="layout">The table's.</param>
/// <param name="mayBeRagged">The user has chosen the columns, so a row may have more or fewer than usual.</param>
internal sealed class TableRows(TextLines source, IReadOnlyList<string> sample, TableLayout layout, bool mayBeRagged)
{
    /// <summary>Enough to find them by, while the description stays short.</summary>
    private const int MostLinesListed = 5;

    /// <summary>Where the cells of the present line are.</summary>
    private readonly List<Range> cells = [];

    /// <summary>The values of the present line, by column. Only the needed ones are filled.</summary>
    private readonly double[] row = new double[Math.Max(layout.Width, layout.Headings.Length)];

    private readonly List<int> dottedLines = [];

    /// <summary>What is wrong with the first note, should a row follow it and show that it was no note.</summary>
    private InputException? firstNoteError;

    private int noteLines;
    private int raggedLines;

    public delegate void RowReader(ReadOnlySpan<double> row);

    /// <param name="needed">The columns that must hold numbers.</param>
    /// <param name="weightColumn">One of them that must be above zero, if any.</param>
    /// <param name="take">Receives each row, which is valid until it returns.</param>
    /// <param name="skipped">How many of the first lines of data the caller has read for itself.</param>
    public void ReadAll(int[] needed, int? weightColumn, RowReader take, int skipped = 0)
    {
        for (int i = layout.FirstRow + skipped; i < sample.Count; i++)
        {
            if (TryReadRow(sample[i], i + 1, needed, weightColumn))
                take(row);
        }

        while (source.TryRead(out ReadOnlySpan<char> line))
        {
            if (TryReadRow(line, source.Number, needed, weightColumn))
                take(row);
        }
    }

    /// <summary>What was assumed or left out, for the description.</summary>
    public IEnumerable<string> Remarks()
    {
        if (layout.Dialect.Mark == ',')
            yield return "with decimal commas";

        int preambleLines = layout.PreambleLines();
        if (preambleLines > 0)
        {
            string? numbers = layout.NumbersAbove();
            string ending = numbers is null ? "" : $" ending '{TextLines.Excerpt(numbers.Trim())}'";
            yield return $"after {Lines(preambleLines)} of preamble{ending}";
        }

        if (raggedLines > 0)
            yield return $"with more or fewer cells than usual on {Lines(raggedLines)}";
        if (noteLines > 0)
            yield return $"before {Lines(noteLines)} of notes";
        if (dottedLines.Count > 0)
        {
            string rows = dottedLines.Count == 1 ? "row on line" : "rows on lines";
            string listed = string.Join(", ", dottedLines.Take(MostLinesListed));
            string more = dottedLines.Count > MostLinesListed ? " and more" : "";
            yield return $"without the dotted {rows} {listed}{more}";
        }
    }

    private static string Lines(int count) => count == 1 ? "1 line" : $"{count} lines";

    /// <summary>Fills <see cref="row"/>. False for a line that may be passed over.</summary>
    private bool TryReadRow(ReadOnlySpan<char> line, int lineNumber, int[] needed, int? weightColumn)
    {
        if (LineKind.IsBlankOrComment(line))
            return false;
        layout.Dialect.Split(line, cells);
        string? fault = ParseNumbers(line, needed) ?? CheckWidth(line);
        if (fault is not null)
        {
            PassOverOrRefuse(line, lineNumber, fault);
            return false;
        }

        if (firstNoteError is not null)
            throw firstNoteError;
        if (weightColumn is { } weight && row[weight] <= 0)
        {
            throw new InputException(
                $"line {lineNumber}: the weight {line[cells[weight]]} is not above zero; correct or remove the row"
            );
        }

        return true;
    }

    /// <summary>Returns what is wrong, or null.</summary>
    private string? ParseNumbers(ReadOnlySpan<char> line, int[] needed)
    {
        foreach (int column in needed)
        {
            ReadOnlySpan<char> cell = column < cells.Count ? line[cells[column]] : [];
            row[column] = layout.Dialect.Number(cell, layout.Grouped);
            if (double.IsNaN(row[column]))
            {
                return cell.IsEmpty
                    ? $"column {column + 1} is empty; correct or remove the row"
                    : $"'{TextLines.Excerpt(cell)}' is not a finite number; correct or remove the row";
            }
        }

        return null;
    }

    /// <summary>
    /// One more or one fewer number shifts the columns, as a decimal comma in a file of commas does. Returns what is
    /// wrong, or null.
    /// </summary>
    private string? CheckWidth(ReadOnlySpan<char> line)
    {
        bool hasExtraNumber = cells.Count > row.Length && layout.Dialect.IsNumber(line[cells[row.Length]]);

        // Other delimiters keep the place of an empty cell.
        bool lacksNumber = layout.Dialect.IsSpaced && cells.Count <= layout.NumericColumns[^1];
        if (!hasExtraNumber && !lacksNumber)
            return null;

        raggedLines++;
        if (mayBeRagged)
            return null;
        return $"has {cells.Count} cells where other rows have {layout.Width}; "
            + "correct or remove the row, or say which to read with --columns";
    }

    private void PassOverOrRefuse(ReadOnlySpan<char> line, int lineNumber, string fault)
    {
        if (IsDottedStation(line))
        {
            dottedLines.Add(lineNumber);
            return;
        }

        if (LineKind.IsNumbersInAnyDialect(line) || layout.LooksLikeRow(layout.Dialect.Cells(line.ToString())))
            throw new InputException($"line {lineNumber}: {fault}");
        firstNoteError ??= new InputException($"line {lineNumber}: {fault}");
        noteLines++;
    }

    /// <summary>NACA's tables mark a station that has no ordinate with dots.</summary>
    private bool IsDottedStation(ReadOnlySpan<char> line)
    {
        if (!layout.Dialect.IsSpaced || cells.Count != 2)
            return false;
        ReadOnlySpan<char> ordinate = line[cells[1]];
        return ordinate.StartsWith("...") && !ordinate.ContainsAnyExcept('.');
    }
}
