namespace Metaheur.Formats;

/// <summary>How a line is cut into cells, and a cell read as a number.</summary>
/// <param name="Delimiter">What parts the cells. A space stands for any run of white space.</param>
/// <param name="Mark">The decimal mark.</param>
internal readonly record struct Dialect(char Delimiter, char Mark)
{
    public static Dialect Plain => new(' ', '.');

    /// <summary>Whether white space parts the cells, so that none is empty and a title is several of them.</summary>
    public bool IsSpaced => Delimiter == ' ';

    /// <summary>Writes where each cell is, without padding or quotes. Empty cells at the end are left out.</summary>
    public void Split(ReadOnlySpan<char> line, List<Range> cells)
    {
        cells.Clear();
        var (start, end) = Content(line);
        ReadOnlySpan<char> text = line[..end];
        while (start < end)
        {
            start = SkipPadding(text, start);

            // A delimiter between quotes is part of the cell.
            int quotedLength = QuotedLength(text[start..]);
            int stop = NextDelimiter(text, start + quotedLength);
            int length = text[start..stop].TrimEnd().Length;

            bool isWhollyQuoted = quotedLength > 0 && length == quotedLength;
            int quoteWidth = isWhollyQuoted ? 1 : 0;
            cells.Add(new Range(start + quoteWidth, start + length - quoteWidth));
            start = stop + 1;
        }

        while (cells.Count > 0 && line[cells[^1]].IsEmpty)
            cells.RemoveAt(cells.Count - 1);
    }

    public string[] Cells(string line)
    {
        List<Range> cells = [];
        Split(line, cells);
        return [.. cells.Select(cell => line[cell].Trim())];
    }

    /// <summary>
    /// NaN unless the cell is a finite number. The other mark may group thousands if it is known to, which
    /// <paramref name="grouped"/> says, or if the decimal mark follows it.
    /// </summary>
    public double Number(ReadOnlySpan<char> cell, bool grouped = false)
    {
        // Nearly every cell of a large file takes this path.
        if (Mark == '.' && NumberSpelling.TryParsePlain(cell, out double value))
            return value;
        if (cell.Length is 0 or > NumberSpelling.LongestNumber)
            return double.NaN;

        // NACA's tables put the ordinates of a blunt trailing edge in brackets.
        bool isBracketed = IsSpaced && cell is ['(', .., ')'];
        return NumberSpelling.Parse(isBracketed ? cell[1..^1] : cell.Trim(), Mark, grouped);
    }

    public bool IsNumber(ReadOnlySpan<char> cell, bool grouped = false) => !double.IsNaN(Number(cell, grouped));

    /// <summary>The line without a comment at its end, or brackets around it as in "(1, 2),".</summary>
    private static (int Start, int End) Content(ReadOnlySpan<char> line)
    {
        int hash = line.IndexOf('#');
        bool hasComment =
            hash > 0 && char.IsWhiteSpace(line[hash - 1]) && !LineKind.StartsWithSpreadsheetError(line[hash..]);
        ReadOnlySpan<char> text = hasComment ? line[..hash] : line;
        text = text.TrimEnd().TrimEnd(LineKind.DosEndOfFile);

        ReadOnlySpan<char> item = text.TrimStart().TrimEnd(',');
        bool isBracketed = item is ['(' or '[', .., ')' or ']'] && !item[1..^1].ContainsAny("()[]");
        return isBracketed ? (text.IndexOfAny('(', '[') + 1, text.LastIndexOfAny(')', ']')) : (0, text.Length);
    }

    /// <summary>The length, with both quotes, of the quotation that opens the text; 0 if there is none.</summary>
    private static int QuotedLength(ReadOnlySpan<char> text)
    {
        if (text is not ['"' or '\'', ..])
            return 0;
        int innerLength = text[1..].IndexOf(text[0]);
        return innerLength < 0 ? 0 : innerLength + 2;
    }

    /// <summary>A tab that is the delimiter is no padding: it ends an empty cell.</summary>
    private int SkipPadding(ReadOnlySpan<char> text, int at)
    {
        while (at < text.Length && char.IsWhiteSpace(text[at]) && (IsSpaced || text[at] != Delimiter))
            at++;
        return at;
    }

    /// <summary>The end of the text if there is none.</summary>
    private int NextDelimiter(ReadOnlySpan<char> text, int at)
    {
        if (!IsSpaced)
        {
            int distance = text[at..].IndexOf(Delimiter);
            return distance < 0 ? text.Length : at + distance;
        }

        while (at < text.Length && !char.IsWhiteSpace(text[at]))
            at++;
        return at;
    }
}
