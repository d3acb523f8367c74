namespace Metaheur.Formats;

/// <summary>
/// What the first lines of a text show: its dialect, which columns hold numbers, where its rows begin, and its
/// headings. They are decided in that order.
/// <list type="number">
/// <item>The usual rows are the lines that have numbers in the commonest set of columns.</item>
/// <item>The data begins at the first of them, unless that is only a setting in an instrument's preamble.</item>
/// <item>
/// The start then moves up over lines that could be broken rows. Those are refused when they are read, whereas in the
/// preamble they would be lost in silence.
/// </item>
/// </list>
/// These are rules of thumb, so the file's description says what was passed over.
/// </summary>
internal sealed class TableLayout
{
    private const int NoLine = -1;

    /// <summary>One line of other numbers may give counts or limits, but three are rows in another form.</summary>
    private const int ShortestRunOfRows = 3;

    /// <summary>Longer than "NaN", "inf" and "N/A", which stand for values.</summary>
    private const int ShortestWord = 4;

    /// <summary>Past this many lines, a message says that only the start of the file was searched.</summary>
    private const int LongSample = 1000;

    private readonly IReadOnlyList<string> lines;

    /// <summary>For each line, its cells. A blank line or a comment has none.</summary>
    private readonly string[][] cells;

    /// <summary>For each line, the columns in which it has numbers.</summary>
    private readonly int[][] numberColumns;

    private readonly HeadingChoice headingChoice;

    public TableLayout(IReadOnlyList<string> lines, DecimalMark? mark)
    {
        this.lines = lines;
        Grouped = mark is not null;
        Dialect = DialectChoice.Make([.. lines.Where(line => !LineKind.IsBlankOrComment(line))], mark);
        cells = [.. lines.Select(line => LineKind.IsBlankOrComment(line) ? [] : Dialect.Cells(line))];
        numberColumns = Array.ConvertAll(cells, ColumnsWithNumbers);

        int[] usualRows = FindUsualRows();
        int firstUsual = FirstAfterPreamble(usualRows);
        NumericColumns = numberColumns[firstUsual];
        Width = usualRows.Max(line => cells[line].Length);
        IEnumerable<int> dataRows = usualRows.Where(line => line >= firstUsual);
        FirstColumn = [.. dataRows.Select(line => NumberAt(line, NumericColumns[0]))];

        headingChoice = new HeadingChoice(Dialect, NumericColumns, Width);
        FirstRow = IncludeBrokenRowsAbove(firstUsual);
        Headings = headingChoice.Among(lines.Take(FirstRow));
    }

    public Dialect Dialect { get; }

    /// <summary>Whether the mark that is not the decimal one is known to group thousands.</summary>
    public bool Grouped { get; }

    /// <summary>The index of the first line of data.</summary>
    public int FirstRow { get; }

    /// <summary>The most cells in a usual row.</summary>
    public int Width { get; }

    /// <summary>The columns in which the usual rows have numbers: two or more, from left to right.</summary>
    public int[] NumericColumns { get; }

    /// <summary>The values of the first numeric column, as far as the sample goes.</summary>
    public double[] FirstColumn { get; }

    /// <summary>One for each column, or none.</summary>
    public string[] Headings { get; }

    /// <summary>The first row's cells in the numeric columns, with NaN for any that is no number.</summary>
    public double[] FirstRowNumbers() => Array.ConvertAll(NumericColumns, column => NumberAt(FirstRow, column));

    /// <summary>The line just above the data if it begins with a number, so a user can see that it is no row.</summary>
    public string? NumbersAbove()
    {
        int above = LineAbove(FirstRow);
        return above != NoLine && numberColumns[above].Contains(0) ? lines[above] : null;
    }

    /// <summary>How many lines before the data are neither blank, comments nor the headings.</summary>
    public int PreambleLines()
    {
        int headingLines = Headings.Length > 0 ? 1 : 0;
        return Math.Max(0, CountLinesAbove(FirstRow) - headingLines);
    }

    /// <summary>Refuses a column that is headed as an axis and holds text, or another would take its place.</summary>
    public void RequireNumericAxes()
    {
        foreach (var (column, cell) in cells[FirstRow].Take(Headings.Length).Index())
        {
            bool holdsText = cell.Length > 0 && !NumericColumns.Contains(column);
            if (holdsText && Heading.NamesAxis(Headings[column]))
            {
                throw new InputException(
                    $"line {FirstRow + 1}: '{TextLines.Excerpt(cell)}' under {TextLines.Excerpt(Headings[column])} "
                        + "is not a plain number; correct the column, or choose others with --columns"
                );
            }
        }
    }

    /// <summary>Whether a line is a broken row, and not a title or a note.</summary>
    public bool LooksLikeRow(string[] row)
    {
        int values = NumericColumns.Count(column => column < row.Length && IsValue(row[column]));
        if (!Dialect.IsSpaced)
            return values > 0;

        // Between spaces, prose such as "Measured in 1987" has numbers in columns too, so one value is not enough.
        bool hasValuesInPlace = values > 1 || (row.Length > 0 && IsValue(row[0]));
        int textColumns = Width - NumericColumns.Length;
        int words = row.Count(cell => !IsValue(cell));
        return hasValuesInPlace && words <= Math.Max(1, textColumns);
    }

    private static bool IsWord(string cell) => cell.Length >= ShortestWord && cell.Any(char.IsLetter) && cell[0] != '#';

    /// <summary>A number, or what programs write in place of one.</summary>
    private bool IsValue(string cell)
    {
        if (Dialect.IsNumber(cell, Grouped))
            return true;
        string unsigned = cell.TrimStart('-', '+').ToUpperInvariant();
        return unsigned is "NAN" or "INF" or "INFINITY" or "NA" or "N/A" or "NULL" || unsigned.StartsWith('#');
    }

    private double NumberAt(int line, int column) => Dialect.Number(cells[line].ElementAtOrDefault(column), Grouped);

    private int[] ColumnsWithNumbers(string[] row) =>
        [.. Enumerable.Range(0, row.Length).Where(column => Dialect.IsNumber(row[column], Grouped))];

    /// <summary>The nearest line above that is neither blank nor a comment, or <see cref="NoLine"/>.</summary>
    private int LineAbove(int line)
    {
        for (int above = line - 1; above >= 0; above--)
        {
            if (cells[above].Length > 0)
                return above;
        }

        return NoLine;
    }

    /// <summary>Without blank lines and comments.</summary>
    private int CountLinesAbove(int line) => cells.Take(line).Count(row => row.Length > 0);

    /// <summary>
    /// The lines with the commonest pattern of two or more numbers. Of equally common patterns the one that starts last
    /// is taken, since a preamble comes before its data.
    /// </summary>
    private int[] FindUsualRows()
    {
        IEnumerable<int[]> linesByPattern =
            from line in Enumerable.Range(0, lines.Count)
            where numberColumns[line].Length >= 2
            group line by string.Join(',', numberColumns[line]) into alike
            select alike.ToArray();
        return linesByPattern.MaxBy(alike => (alike.Length, alike[0])) ?? throw new InputException(WhyNoRows());
    }

    /// <summary>
    /// Instruments write settings that can pass for rows. They are told from rows by standing above a line of headings,
    /// among more lines that cannot.
    /// </summary>
    private int FirstAfterPreamble(int[] usualRows)
    {
        for (int rowsAbove = 1; rowsAbove < usualRows.Length; rowsAbove++)
        {
            int row = usualRows[rowsAbove];
            if (!StandsUnderWords(row))
                continue;
            const int HeadingLines = 1;
            int othersAbove = CountLinesAbove(row) - rowsAbove - HeadingLines;
            if (othersAbove > rowsAbove)
                return row;
        }

        return usualRows[0];
    }

    /// <summary>Whether the line above has no number, and is at most one cell short of the row's last number.</summary>
    private bool StandsUnderWords(int row)
    {
        int above = LineAbove(row);
        return above != NoLine && numberColumns[above].Length == 0 && cells[above].Length >= numberColumns[row][^1];
    }

    private int IncludeBrokenRowsAbove(int firstUsual)
    {
        bool followsOtherRows = FollowsRunOfNumbers(firstUsual);
        int first = firstUsual;
        for (int line = LineAbove(first); line != NoLine; line = LineAbove(line))
        {
            bool isRowInOtherForm = followsOtherRows && LineKind.IsNumbersInAnyDialect(lines[line]);
            if (!isRowInOtherForm && !CouldBeRow(line))
                break;
            first = line;
        }

        return first;
    }

    private bool FollowsRunOfNumbers(int row)
    {
        int line = row;
        for (int i = 0; i < ShortestRunOfRows; i++)
        {
            line = LineAbove(line);
            if (line == NoLine || !LineKind.IsNumbersInAnyDialect(lines[line]))
                return false;
        }

        return true;
    }

    /// <summary>
    /// Whether a line just above the data is a row, perhaps broken. A line of more numbers, a lone count and a setting
    /// such as "points,200" are not.
    /// </summary>
    private bool CouldBeRow(int line)
    {
        string[] row = cells[line];
        if (!LooksLikeRow(row))
            return false;
        if (Dialect.IsSpaced)
        {
            // A first line such as "2032 AIRFOIL".
            bool isTitle = LineAbove(line) == NoLine && IsWord(row[^1]);
            return row.Length == Width && !isTitle;
        }

        // A preamble comes before the headings, so what stands under them is data.
        string? wordsAbove = lines.Take(line).LastOrDefault(text => text.Any(char.IsLetter));
        if (wordsAbove is not null && headingChoice.HeadingsIn(wordsAbove) is not null)
            return true;

        int firstNumeric = NumericColumns[0];
        bool startsWithName =
            firstNumeric < row.Length && IsWord(row[firstNumeric]) && !numberColumns[line].Contains(firstNumeric);
        bool isSetting = startsWithName && numberColumns[line].Length <= 1;
        bool isLoneCell = !lines[line].Contains(Dialect.Delimiter);
        return row.Length <= Width && !isLoneCell && !isSetting;
    }

    private string WhyNoRows()
    {
        if (cells.All(row => row.Length == 0))
            return "is empty, or holds only comments";
        if (numberColumns.Count(columns => columns.Length == 1) > lines.Count / 2)
        {
            return "has only one column of numbers; each point needs two or three coordinates on its line, "
                + "with one decimal mark throughout (see --decimal-mark)";
        }

        string searched = lines.Count > LongSample ? $" in its first {lines.Count} lines" : "";
        string lastLine = TextLines.Excerpt(lines.Last(line => !LineKind.IsBlankOrComment(line)));
        return $"has no rows of two or more plain numbers{searched}; its last line read is '{lastLine}'";
    }
}
