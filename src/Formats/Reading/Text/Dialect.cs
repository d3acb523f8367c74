using System.Buffers;

namespace Metaheur.Formats;

/// <summary>How a line is cut into cells, and a cell read as a number. A space as the delimiter stands for any run of white space.</summary>
internal readonly record struct Dialect(char Delimiter, char Mark)
{
    private static readonly SearchValues<char> Filler = SearchValues.Create(",;\t \"|\u001A");
    private static readonly SearchValues<char> NumbersAndDelimiters = SearchValues.Create("0123456789+-.eEdD,;\t |");

    public static Dialect Plain => new(' ', '.');

    /// <summary>The dialect in which the most lines are numbers alone, and of equals the commoner.</summary>
    /// <exception cref="InputException">Its commas could as well group thousands.</exception>
    public static Dialect Sniff(IReadOnlyList<string> lines, DecimalMark? mark)
    {
        IEnumerable<char> marks =
            mark is null ? ".,"
            : mark == DecimalMark.Point ? "."
            : ",";
        Dialect best = "\t;,| "
            .SelectMany(_ => marks, (delimiter, decimalMark) => new Dialect(delimiter, decimalMark))
            .MaxBy(dialect => lines.TakeLast(300).Sum(dialect.Likeness));
        if (mark is null && best is { Mark: ',', Delimiter: not ';' })
        {
            string[] withCommas =
            [
                .. lines.SelectMany(best.Cells).Where(cell => cell.Contains(',') && !double.IsNaN(best.Number(cell))),
            ];
            if (
                withCommas.Length > 0
                && withCommas.All(cell => (best with { Mark = '.' }).Number(cell, grouped: true) is >= 1000 or <= -1000)
            )
                throw new InputException(
                    $"'{TextLines.Excerpt(withCommas[0])}' could have a decimal comma or a thousands separator; say which with --decimal-mark comma or --decimal-mark point"
                );
        }

        return best;
    }

    public static bool IsBlankOrComment(ReadOnlySpan<char> line) =>
        line.TrimStart() is var text
        && (
            !text.ContainsAnyExcept(Filler)
            || text[0] is '%' or '!'
            || text.StartsWith("//")
            || (text[0] == '#' && !IsSpreadsheetError(text))
        );

    /// <summary>Whether a line is several numbers, however they are parted, as in "4;16" or Fortran's "4.0-16.0". A date is not.</summary>
    public static bool IsNumbersInAnyDialect(ReadOnlySpan<char> line) =>
        line.Trim() is var text
        && !text.ContainsAnyExcept(NumbersAndDelimiters)
        && text.ContainsAnyInRange('0', '9')
        && (text.ContainsAny(Filler) || (text.Count('.') > 1 && text[1..].Contains('-')));

    /// <summary>Writes where each cell is, without its padding and quotes. Empty cells at the end are left out.</summary>
    public void Split(ReadOnlySpan<char> line, List<Range> cells)
    {
        cells.Clear();
        var (at, end) = Content(line);
        while (at < end)
        {
            while (at < end && char.IsWhiteSpace(line[at]) && (Delimiter == ' ' || line[at] != Delimiter))
                at++;
            int quoted = at < end && line[at] is '"' or '\'' ? line[(at + 1)..end].IndexOf(line[at]) + 1 : 0,
                stop = at + quoted;
            while (stop < end && (Delimiter == ' ' ? !char.IsWhiteSpace(line[stop]) : line[stop] != Delimiter))
                stop++;
            ReadOnlySpan<char> cell = line[at..stop].TrimEnd();
            cells.Add(quoted > 0 && cell.Length == quoted + 1 ? (at + 1)..(at + quoted) : at..(at + cell.Length));
            at = stop + 1;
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

    /// <summary>NaN unless the cell is a finite number. Thousands may be grouped if that is <paramref name="grouped"/>, or if the decimal mark follows.</summary>
    public double Number(ReadOnlySpan<char> cell, bool grouped = false)
    {
        if (Mark == '.' && double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
            return double.IsFinite(value) ? value : double.NaN;
        if (cell.Length is 0 or > 100)
            return double.NaN;

        // NACA's tables put the ordinates of a blunt trailing edge in brackets.
        cell = Delimiter == ' ' && cell is ['(', .. var inside, ')'] ? inside : cell.Trim();
        Span<char> plain = stackalloc char[cell.Length];
        int length = 0,
            mark = cell.IndexOf(Mark),
            wholeEnd = mark < 0 ? cell.Length : mark;
        for (int i = 0; i < cell.Length; i++)
        {
            bool isSeparator =
                cell[i] is '\'' or '\u2019' or ' ' or '\u00A0' or '\u202F'
                || (cell[i] is ',' or '.' && cell[i] != Mark && (grouped || mark > i));
            if (
                isSeparator
                && i < wholeEnd
                && (wholeEnd - i) % 4 == 0
                && i > 0
                && char.IsAsciiDigit(cell[i - 1])
                && cell.TrimStart("+-")[0] != '0'
            )
                continue;
            plain[length++] = cell[i] switch
            {
                var letter when letter == Mark => i < cell.Length - 1 || Mark == '.' ? '.' : '?',
                '.' => '?',
                'D' or 'd' => 'e',
                '\u2212' or '\u2013' => '-',
                var letter => letter,
            };
        }

        return
            double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            && double.IsFinite(value)
            ? value
            : double.NaN;
    }

    private static bool IsSpreadsheetError(ReadOnlySpan<char> text) =>
        text.StartsWith("#N/A")
        || text.StartsWith("#DIV/0!")
        || text.StartsWith("#VALUE!")
        || text.StartsWith("#NUM!")
        || text.StartsWith("#REF!")
        || text.StartsWith("#NAME?");

    /// <summary>The line without a comment at its end, or brackets around it as in "(1, 2),".</summary>
    private static (int Start, int End) Content(ReadOnlySpan<char> line)
    {
        int comment = line.IndexOf('#');
        ReadOnlySpan<char> text = (
            comment > 0 && char.IsWhiteSpace(line[comment - 1]) && !IsSpreadsheetError(line[comment..])
                ? line[..comment]
                : line
        )
            .TrimEnd()
            .TrimEnd('\u001A');
        return text.TrimStart().TrimEnd(',') is ['(' or '[', .. var inside, ')' or ']'] && !inside.ContainsAny("()[]")
            ? (text.IndexOfAny('(', '[') + 1, text.LastIndexOfAny(')', ']'))
            : (0, text.Length);
    }

    private double Likeness(string line)
    {
        Dialect self = this;
        string[] cells = Cells(line);
        int numbers = cells.Count(cell => !double.IsNaN(self.Number(cell, grouped: true))),
            plain = cells.Count(cell => !double.IsNaN(self.Number(cell)));
        return numbers < 2 ? 0 : (1.0 + (0.001 * plain / numbers)) * numbers / cells.Count(cell => cell.Length > 0);
    }
}
