namespace Metaheur.Formats;

/// <summary>
/// The lines of a text, without a string for each. A line ends at LF with any CRs before it, or at a CR alone.
/// </summary>
internal sealed class TextLines(TextReader reader, int linesBefore = 0)
{
    /// <summary>For the streams of point files, so that a large one takes few calls to the system.</summary>
    public const int StreamBufferSize = 1 << 16;

    /// <summary>A line must fit in the buffer, which bounds the memory that a file without line ends takes.</summary>
    private const int LongestLine = 1 << 20;

    /// <summary>Three CRs and an LF. Each careless conversion to Windows line ends adds a CR.</summary>
    private const int LongestEnding = 4;

    private const int CharactersPerRead = 1 << 15;
    private const int LongestExcerpt = 40;
    private const string Ellipsis = "...";

    private readonly char[] buffer = new char[LongestLine + LongestEnding + CharactersPerRead];

    // The characters that have been read and not yet handed out.
    private int start;
    private int end;

    private bool isExhausted;

    /// <summary>The number of the line last read, from 1.</summary>
    public int Number { get; private set; } = linesBefore;

    /// <summary>Enough of a cell or line to recognise it by.</summary>
    public static string Excerpt(ReadOnlySpan<char> text) =>
        text.Length <= LongestExcerpt ? text.ToString() : $"{text[..(LongestExcerpt - Ellipsis.Length)]}{Ellipsis}";

    /// <summary>The line is valid until the next is read.</summary>
    public bool TryRead(out ReadOnlySpan<char> line)
    {
        while (true)
        {
            ReadOnlySpan<char> rest = buffer.AsSpan(start, end - start);
            int lineEnd = rest.IndexOfAny('\r', '\n');
            line = lineEnd < 0 ? rest : rest[..lineEnd];
            if (line.Length > LongestLine)
                throw new InputException($"line {Number + 1}: is longer than a million characters, which is the limit");

            // If only CRs follow the line, an LF that belongs with them may still be to come.
            ReadOnlySpan<char> after = rest.Slice(line.Length, Math.Min(rest.Length - line.Length, LongestEnding));
            int returns = after.IndexOfAnyExcept('\r');
            bool isEndingKnown = returns >= 0 || after.Length == LongestEnding || isExhausted;
            if (!isEndingKnown)
            {
                Refill(rest);
                continue;
            }

            if (rest.IsEmpty)
                return false;

            // Without an LF, the ending is one CR, or nothing at the end of the text.
            bool hasLineFeed = returns >= 0 && after[returns] == '\n';
            int endingLength = hasLineFeed ? returns + 1 : Math.Min(after.Length, 1);
            start += line.Length + endingLength;
            Number++;
            return true;
        }
    }

    /// <summary>Moves the unfinished line to the front of the buffer, and reads more behind it.</summary>
    private void Refill(ReadOnlySpan<char> rest)
    {
        rest.CopyTo(buffer);
        int count = reader.Read(buffer, rest.Length, CharactersPerRead);
        start = 0;
        end = rest.Length + count;
        isExhausted = count == 0;
    }
}
