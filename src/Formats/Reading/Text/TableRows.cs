namespace Metaheur.Formats;

/// <summary>Streams the rows of a table. Notes may follow the data, but any line that is not a row and has rows after it is an error.</summary>
internal sealed class TableRows(TextLines source, IReadOnlyList<string> sample, TableLayout layout, bool mayBeRagged)
{
    private readonly List<Range> cells = [];
    private readonly List<int> placeholders = [];
    private InputException? stray;
    private int notes,
        ragged;

    public delegate void RowReader(ReadOnlySpan<double> row);

    /// <summary>What was left out, for the description.</summary>
    public IEnumerable<string?> Remarks =>
        [
            layout.Dialect.Mark == ',' ? "with decimal commas" : null,
            layout.PreambleLines > 0
                ? $"after {Lines(layout.PreambleLines)} of preamble{(layout.NumbersAbove is { } above ? $" ending '{TextLines.Excerpt(above.Trim())}'" : "")}"
                : null,
            ragged > 0 ? $"with more or fewer cells than usual on {Lines(ragged)}" : null,
            notes > 0 ? $"before {Lines(notes)} of notes" : null,
            placeholders.Count > 0
                ? $"without the dotted {(placeholders.Count == 1 ? "row on line" : "rows on lines")} {string.Join(", ", placeholders.Take(5))}{(placeholders.Count > 5 ? " and more" : "")}"
                : null,
        ];

    public void ReadAll(int[] needed, int? positive, RowReader take, int skipped = 0)
    {
        var row = new double[Math.Max(layout.Width, layout.Headings.Length)];
        for (int i = layout.FirstRow + skipped; i < sample.Count; i++)
            Read(sample[i], i + 1, row, needed, positive, take);
        while (source.TryRead(out ReadOnlySpan<char> line))
            Read(line, source.Number, row, needed, positive, take);
    }

    private static string Lines(int count) => count == 1 ? "1 line" : $"{count} lines";

    private void Read(ReadOnlySpan<char> line, int number, double[] row, int[] needed, int? positive, RowReader take)
    {
        if (Dialect.IsBlankOrComment(line))
            return;
        layout.Dialect.Split(line, cells);
        if (Fault(line, row, needed) is not { } fault)
        {
            if (stray is not null)
                throw stray;
            if (positive is { } weight && row[weight] <= 0)
                throw new InputException(
                    $"line {number}: the weight {line[cells[weight]]} is not above zero; correct or remove the row"
                );
            take(row);
        }
        else if (
            layout.Dialect.Delimiter == ' '
            && cells.Count == 2
            && line[cells[1]] is ['.', '.', '.', ..] dots
            && !dots.ContainsAnyExcept('.')
        )
        {
            // NACA's tables mark a station that has no ordinate with dots.
            placeholders.Add(number);
        }
        else
        {
            (stray, notes) = (stray ?? new InputException($"line {number}: {fault}"), notes + 1);
            if (Dialect.IsNumbersInAnyDialect(line) || layout.LooksLikeRow(layout.Dialect.Cells(line.ToString())))
                throw new InputException($"line {number}: {fault}");
        }
    }

    private string? Fault(ReadOnlySpan<char> line, double[] row, int[] needed)
    {
        foreach (int column in needed)
        {
            ReadOnlySpan<char> cell = column < cells.Count ? line[cells[column]] : [];
            if (double.IsNaN(row[column] = layout.Dialect.Number(cell, layout.Grouped)))
                return $"{(cell.IsEmpty ? $"column {column + 1} is empty" : $"'{TextLines.Excerpt(cell)}' is not a finite number")}; correct or remove the row";
        }

        // One more or one fewer number shifts the columns, as a decimal comma in a file of commas does.
        bool isShifted =
            cells.Count > row.Length
                ? !double.IsNaN(layout.Dialect.Number(line[cells[row.Length]]))
                : layout.Dialect.Delimiter == ' ' && cells.Count <= layout.Numeric[^1];
        ragged += isShifted ? 1 : 0;
        return isShifted && !mayBeRagged
            ? $"has {cells.Count} cells where other rows have {layout.Width}; correct or remove the row, or say which to read with --columns"
            : null;
    }
}
