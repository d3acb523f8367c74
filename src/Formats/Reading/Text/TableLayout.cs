namespace Metaheur.Formats;

/// <summary>What the first lines of a text show: its dialect, its headings, which columns hold numbers, and where its rows begin.</summary>
internal sealed class TableLayout
{
    private readonly IReadOnlyList<string> lines;
    private readonly string[][] cells;
    private readonly int[][] numericOf;

    public TableLayout(IReadOnlyList<string> lines, DecimalMark? mark)
    {
        (this.lines, Grouped) = (lines, mark is not null);
        Dialect = Dialect.Sniff([.. lines.Where(line => !Dialect.IsBlankOrComment(line))], mark);
        cells = [.. lines.Select(line => Dialect.IsBlankOrComment(line) ? [] : Dialect.Cells(line))];
        numericOf =
        [
            .. cells.Select(row =>
                Enumerable
                    .Range(0, row.Length)
                    .Where(column => !double.IsNaN(Dialect.Number(row[column], Grouped)))
                    .ToArray()
            ),
        ];

        // The data is the commonest pattern of numbers, and of equally common ones the last.
        int[] rows = Enumerable
            .Range(0, lines.Count)
            .Where(i => numericOf[i].Length >= 2)
            .GroupBy(i => string.Join(',', numericOf[i]))
            .Select(group => group.ToArray())
            .MaxBy(group => (group.Length, group[0]))
            ?? throw NoRows();
        int first = rows.FirstOrDefault(i => IsHeading(Before(i), i) && StartsAfterPreamble(rows, i), rows[0]);
        (Numeric, Width) = (numericOf[first], rows.Max(i => cells[i].Length));
        FirstColumn = [.. rows.SkipWhile(i => i < first).Select(i => Dialect.Number(cells[i][Numeric[0]], Grouped))];
        for (
            FirstRow = first;
            Before(FirstRow) is >= 0 and var earlier && (CouldBeRow(earlier) || IsAmongNumbers(earlier, first));

        )
            FirstRow = earlier;
        Headings = FindHeadings();
    }

    public Dialect Dialect { get; }

    /// <summary>Whether the mark that is not the decimal one is known to group thousands.</summary>
    public bool Grouped { get; }

    /// <summary>The index of the first line of data.</summary>
    public int FirstRow { get; }

    /// <summary>The most cells in a usual row.</summary>
    public int Width { get; }

    public int[] Numeric { get; }

    public double[] FirstColumn { get; }

    /// <summary>The first row's cells in the numeric columns, with NaN for any that is no number.</summary>
    public double[] FirstNumbers =>
        [.. Numeric.Select(column => Dialect.Number(cells[FirstRow].ElementAtOrDefault(column), Grouped))];

    /// <summary>The line just before the data if it has a number, so that a user can see that it is no row.</summary>
    public string? NumbersAbove =>
        Before(FirstRow) is >= 0 and var above && numericOf[above] is [0, ..] ? lines[above] : null;

    /// <summary>One for each column, or none.</summary>
    public string[] Headings { get; }

    /// <summary>How many lines before the data are neither blank, comments nor the headings.</summary>
    public int PreambleLines =>
        Math.Max(0, cells.Take(FirstRow).Count(row => row.Length > 0) - (Headings.Length > 0 ? 1 : 0));

    /// <summary>Refuses a column that is headed as an axis and holds text, since another would be taken in its place.</summary>
    public void RequireNumericAxes()
    {
        foreach (var (column, cell) in cells[FirstRow].Take(Headings.Length).Index())
        {
            if (cell.Length > 0 && !Numeric.Contains(column) && ColumnChoice.AxisOf(Headings[column]) >= 0)
                throw new InputException(
                    $"line {FirstRow + 1}: '{TextLines.Excerpt(cell)}' under {TextLines.Excerpt(Headings[column])} is not a plain number; correct the column, or choose others with --columns"
                );
        }
    }

    /// <summary>Whether a line is a broken row, and not a title or a note.</summary>
    public bool LooksLikeRow(string[] row)
    {
        bool IsValue(string cell) =>
            !double.IsNaN(Dialect.Number(cell, Grouped))
            || cell.TrimStart('-', '+').ToUpperInvariant()
                is "NAN"
                    or "INF"
                    or "INFINITY"
                    or "NA"
                    or "N/A"
                    or "NULL"
                    or ['#', ..];
        int values = Numeric.Count(column => column < row.Length && IsValue(row[column]));
        return Dialect.Delimiter == ' '
            ? row.Length > 0
                && (IsValue(row[0]) || values > 1)
                && row.Count(cell => !IsValue(cell)) <= Math.Max(1, Width - Numeric.Length)
            : values > 0;
    }

    private int Before(int line) => Array.FindLastIndex(cells, Math.Max(line - 1, 0), line, row => row.Length > 0);

    private bool IsHeading(int line, int row) =>
        line >= 0 && numericOf[line].Length == 0 && cells[line].Length >= numericOf[row][^1];

    /// <summary>Instruments write settings that can pass for rows. They are told from rows by being outnumbered by lines that cannot.</summary>
    private bool StartsAfterPreamble(int[] rows, int start) =>
        rows.Count(i => i < start) is > 0 and var alike
        && cells.Take(start).Count(row => row.Length > 0) > (2 * alike) + 1;

    /// <summary>Whether a line just before the data is a row, perhaps broken. A line of more numbers, a lone count and a setting such as "points,200" are not.</summary>
    private bool CouldBeRow(int line)
    {
        string[] row = cells[line];
        if (!LooksLikeRow(row))
            return false;
        if (Dialect.Delimiter == ' ')
            return row.Length == Width && (Before(line) >= 0 || !IsWord(row[^1]));
        bool underHeadings =
            lines.Take(line).LastOrDefault(text => text.Any(char.IsLetter)) is { } above
            && HeadingsIn(above) is not null;
        bool startsWithValue =
            Numeric[0] >= row.Length || !IsWord(row[Numeric[0]]) || numericOf[line].Contains(Numeric[0]);
        return underHeadings
            || (
                row.Length <= Width
                && lines[line].Contains(Dialect.Delimiter)
                && (startsWithValue || numericOf[line].Length > 1)
            );
    }

    /// <summary>One line of other numbers may give counts or limits, but a run of three is rows in another form.</summary>
    private bool IsAmongNumbers(int line, int firstUsual)
    {
        bool IsNumbers(int at) => at >= 0 && Dialect.IsNumbersInAnyDialect(lines[at]);
        return IsNumbers(line)
            && IsNumbers(Before(firstUsual))
            && IsNumbers(Before(Before(firstUsual)))
            && IsNumbers(Before(Before(Before(firstUsual))));
    }

    private static bool IsWord(string cell) => cell.Length > 3 && cell.Any(char.IsLetter) && cell[0] != '#';

    /// <summary>The line's cells if it has a word for each column of numbers, even as a comment; else null.</summary>
    private string[]? HeadingsIn(string line) =>
        WithUnitsJoined(Dialect.Cells(line.TrimStart(' ').TrimStart('#', '%', '/', '!'))) is var row
        && (row.Length == Width || (Dialect.Delimiter != ' ' && row.Length > Numeric[^1]))
        && Numeric.All(column => column < row.Length && double.IsNaN(Dialect.Number(row[column])))
            ? row
            : null;

    /// <summary>Of the last few lines before the data that have a word for each column, one that names axes, or else the last that is not units.</summary>
    private string[] FindHeadings()
    {
        string[][] candidates =
        [
            .. lines
                .Take(FirstRow)
                .Where(line => line.Any(char.IsLetter))
                .TakeLast(3)
                .Select(HeadingsIn)
                .OfType<string[]>(),
        ];
        return candidates.LastOrDefault(row => row.Count(heading => ColumnChoice.AxisOf(heading) >= 0) >= 2)
            ?? (
                Dialect.Delimiter == ' ' && Width == 2
                    ? null
                    : candidates.LastOrDefault(row => row.Any(heading => heading is not ['(' or '[', ..]))
            )
            ?? [];
    }

    private string[] WithUnitsJoined(string[] row) =>
        Dialect.Delimiter == ' ' ? [.. row.Where((cell, i) => i == 0 || cell is not ['(' or '[', ..])] : row;

    private InputException NoRows() =>
        new(
            cells.All(row => row.Length == 0) ? "is empty, or holds only comments"
            : numericOf.Count(row => row.Length == 1) > cells.Length / 2
                ? "has only one column of numbers; each point needs two or three coordinates on its line, with one decimal mark throughout (see --decimal-mark)"
            : $"has no rows of two or more plain numbers{(lines.Count > 1000 ? $" in its first {lines.Count} lines" : "")}; its last line read is '{TextLines.Excerpt(lines.Last(line => !Dialect.IsBlankOrComment(line)))}'"
        );
}
