namespace Metaheur.Formats;

/// <summary>
/// The text lines that open a PLY or PCD file, read so that the stream is left at the first byte of the body.
/// </summary>
internal sealed class CloudHeader
{
    /// <summary>In bytes. Far above any real header, it ends the search in a file that has none.</summary>
    private const int LongestHeader = 1 << 20;

    /// <summary>The mark itself, and its three UTF-8 bytes as Latin-1 shows them.</summary>
    private static readonly char[] ByteOrderMarks = ['\uFEFF', 'ï', '»', '¿'];

    private readonly Stream stream;
    private readonly Encoding encoding;

    /// <param name="stream">At its start.</param>
    /// <param name="encoding">Of the header, and of a body that is text.</param>
    /// <param name="lastKeyword">What the header's last line starts with.</param>
    public CloudHeader(Stream stream, Encoding encoding, string lastKeyword)
    {
        // In UTF-16 and Latin-1 every character has the same length, so a place in the text gives one in the stream.
        bool isUtf16 = encoding is UnicodeEncoding;
        int bytesPerCharacter = isUtf16 ? 2 : 1;
        this.stream = stream;
        this.encoding = isUtf16 ? encoding : Encoding.Latin1;

        var bytes = new byte[Math.Min(stream.Length, LongestHeader)];
        stream.ReadExactly(bytes);
        int headerLength = ReadLines(this.encoding.GetString(bytes), lastKeyword);
        stream.Position = headerLength * bytesPerCharacter;
    }

    /// <summary>The words of each line.</summary>
    public List<string[]> Lines { get; } = [];

    public static long ParseCount(string word, string what) =>
        long.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out long count)
            ? count
            : throw new InputException($"the header's {what} is '{TextLines.Excerpt(word)}', which is not a count");

    /// <summary>Each value needs a digit and a separator, except that the last needs no separator.</summary>
    public static double LeastTextBytes(double values) => (2 * values) - 1;

    /// <summary>Refuses a body that is too short for the header's promise, before memory is set aside for it.</summary>
    public void RequireBody(long points, double leastBytes)
    {
        long bodyBytes = stream.Length - stream.Position;
        if (leastBytes > bodyBytes)
        {
            throw new InputException(
                $"the header promises {points} points, but only {bodyBytes} bytes follow it; "
                    + "the file is cut short or damaged"
            );
        }

        PointCollector.CheckCount(points);
    }

    /// <summary>Reads a text body, in which blank lines do not count.</summary>
    /// <param name="skipped">How many lines come before the points.</param>
    /// <param name="count">How many points there are, each on its own line.</param>
    /// <param name="width">How many values each has.</param>
    /// <param name="take">Receives the values, which are finite or NaN, and the number of their line.</param>
    public void ReadTextBody(long skipped, long count, int width, Action<double[], int> take)
    {
        using var reader = new StreamReader(
            stream,
            encoding,
            detectEncodingFromByteOrderMarks: false,
            TextLines.StreamBufferSize,
            leaveOpen: true
        );
        var lines = new TextLines(reader, linesBefore: Lines.Count);
        List<Range> cells = [];
        var row = new double[width];

        // Negative on the lines that come before the points.
        long point = -skipped;
        while (point < count)
        {
            if (!lines.TryRead(out ReadOnlySpan<char> line))
            {
                throw new InputException(
                    $"the header promises {count} points, but the file ends after {Math.Max(point, 0)}; it is cut short"
                );
            }

            Dialect.Plain.Split(line, cells);
            if (cells.Count == 0)
                continue;
            if (point >= 0)
            {
                ParseRow(line, lines.Number, cells, row);
                take(row, lines.Number);
            }

            point++;
        }
    }

    private static void ParseRow(ReadOnlySpan<char> line, int lineNumber, List<Range> cells, double[] row)
    {
        if (cells.Count < row.Length)
        {
            throw new InputException(
                $"line {lineNumber}: has {cells.Count} values where the header promises {row.Length}"
            );
        }

        for (int i = 0; i < row.Length; i++)
        {
            ReadOnlySpan<char> cell = line[cells[i]];
            row[i] = Dialect.Plain.Number(cell);

            // A NaN that is spelt out, with or without a sign, is for the format's reader to judge.
            if (double.IsNaN(row[i]) && !cell.EndsWith("nan", StringComparison.OrdinalIgnoreCase))
            {
                throw new InputException(
                    $"line {lineNumber}: '{TextLines.Excerpt(cell)}' is not a finite number; correct or remove the row"
                );
            }
        }
    }

    /// <summary>Fills <see cref="Lines"/>, and returns how many characters they take.</summary>
    private int ReadLines(string text, string lastKeyword)
    {
        int start = 0;
        string[] words;
        do
        {
            int end = text.IndexOfAny(['\r', '\n'], start);
            if (end < 0)
                throw new InputException($"the header never reaches {lastKeyword}; the file is cut short or damaged");
            string line = text[start..end].TrimStart(ByteOrderMarks);
            words = line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
            Lines.Add(words);
            start = end + (text.AsSpan(end).StartsWith("\r\n") ? 2 : 1);
        } while (words.FirstOrDefault() != lastKeyword);

        return start;
    }
}
