namespace Metaheur.Formats;

/// <summary>The text lines that open a PLY or PCD file, read so that the stream is left at the first byte of the body.</summary>
internal sealed class CloudHeader
{
    private const int Longest = 1 << 20;

    private readonly Stream stream;
    private readonly Encoding encoding;

    /// <param name="stream">At its start.</param>
    /// <param name="encoding">Of the header, and of a body that is text.</param>
    /// <param name="lastKeyword">What the header's last line starts with.</param>
    public CloudHeader(Stream stream, Encoding encoding, string lastKeyword)
    {
        (this.stream, this.encoding) = (stream, encoding is UnicodeEncoding ? encoding : Encoding.Latin1);
        var bytes = new byte[Math.Min(stream.Length, Longest)];
        stream.ReadExactly(bytes);
        string text = this.encoding.GetString(bytes);
        for (int at = 0; Lines is not [.., [var keyword, ..]] || keyword != lastKeyword; )
        {
            int end = text.IndexOfAny(['\r', '\n'], at);
            if (end < 0)
                throw new InputException($"the header never reaches {lastKeyword}; the file is cut short or damaged");
            Lines.Add(
                text[at..end]
                    .TrimStart('\uFEFF', 'ï', '»', '¿')
                    .Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)
            );
            at = end + (text.AsSpan(end).StartsWith("\r\n") ? 2 : 1);
            stream.Position = at * (this.encoding is UnicodeEncoding ? 2 : 1);
        }
    }

    /// <summary>The words of each line.</summary>
    public List<string[]> Lines { get; } = [];

    public static long Count(string word, string what) =>
        long.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out long count)
            ? count
            : throw new InputException($"the header's {what} is '{TextLines.Excerpt(word)}', which is not a count");

    /// <summary>Refuses a body that is too short for what the header promises, before any memory is set aside for it.</summary>
    public void Require(long points, double leastBytes)
    {
        if (leastBytes > stream.Length - stream.Position)
            throw new InputException(
                $"the header promises {points} points, but only {stream.Length - stream.Position} bytes follow it; the file is cut short or damaged"
            );
        PointCollector.CheckCount(points);
    }

    /// <summary>Reads a text body: so many lines are skipped, and then each of so many gives a row, with NaN for what is not a number.</summary>
    public void ReadText(long skipped, long count, int width, Action<double[], int> take)
    {
        using var reader = new StreamReader(
            stream,
            encoding,
            detectEncodingFromByteOrderMarks: false,
            1 << 16,
            leaveOpen: true
        );
        var (lines, cells, row) = (new TextLines(reader, Lines.Count), new List<Range>(), new double[width]);
        for (long read = -skipped; read < count; )
        {
            if (!lines.TryRead(out ReadOnlySpan<char> line))
                throw new InputException(
                    $"the header promises {count} points, but the file ends after {Math.Max(read, 0)}; it is cut short"
                );
            Dialect.Plain.Split(line, cells);
            if (cells.Count == 0 || read++ < 0)
                continue;
            if (cells.Count < width)
                throw new InputException(
                    $"line {lines.Number}: has {cells.Count} values where the header promises {width}"
                );
            for (int i = 0; i < width; i++)
            {
                if (
                    double.IsNaN(row[i] = Dialect.Plain.Number(line[cells[i]]))
                    && !line[cells[i]].EndsWith("nan", StringComparison.OrdinalIgnoreCase)
                )
                    throw new InputException(
                        $"line {lines.Number}: '{TextLines.Excerpt(line[cells[i]])}' is not a finite number; correct or remove the row"
                    );
            }

            take(row, lines.Number);
        }
    }
}
