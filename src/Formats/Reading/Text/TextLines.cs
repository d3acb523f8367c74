using System.Text.Unicode;

namespace Metaheur.Formats;

/// <summary>The lines of a text, without a string for each. A line ends at LF with any CRs before it, or at a CR alone.</summary>
internal sealed class TextLines(TextReader reader, int linesBefore = 0)
{
    public const int LongestLine = 1 << 20;

    private readonly char[] buffer = new char[LongestLine + (1 << 16)];
    private int start,
        end;
    private bool exhausted;

    /// <summary>The number of the line last read, from 1.</summary>
    public int Number { get; private set; } = linesBefore;

    /// <summary>By the byte-order mark; else UTF-16 if every other byte is zero; else UTF-8 if it is valid; else Windows' Western code page. Digits are the same in every code page.</summary>
    public static Encoding EncodingOf(ReadOnlySpan<byte> head) =>
        head switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            _ => Utf8.IsValid(head[..(head.LastIndexOfAnyInRange((byte)0, (byte)127) + 1)])
                ? Encoding.UTF8
                : CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        };

    /// <summary>Enough of a cell or line to recognise it by.</summary>
    public static string Excerpt(ReadOnlySpan<char> text) => text.Length <= 40 ? text.ToString() : $"{text[..37]}...";

    /// <summary>The line is valid until the next is read.</summary>
    public bool TryRead(out ReadOnlySpan<char> line)
    {
        while (true)
        {
            ReadOnlySpan<char> rest = buffer.AsSpan(start, end - start);
            int length = rest.IndexOfAny('\r', '\n'),
                returns = length < 0 ? -1 : rest[length..Math.Min(rest.Length, length + 4)].IndexOfAnyExcept('\r');
            if ((length < 0 ? rest.Length : length) > LongestLine)
                throw new InputException($"line {Number + 1}: is longer than a million characters, which is the limit");
            if (exhausted || returns >= 0 || (length >= 0 && rest.Length >= length + 4))
            {
                line = length < 0 ? rest : rest[..length];
                start +=
                    length < 0
                        ? rest.Length
                        : length + (returns >= 0 && rest[length + returns] == '\n' ? returns + 1 : 1);
                Number += rest.IsEmpty ? 0 : 1;
                return !rest.IsEmpty;
            }

            rest.CopyTo(buffer);
            int count = reader.Read(buffer, rest.Length, 1 << 15);
            (start, end, exhausted) = (0, rest.Length + count, count == 0);
        }
    }
}
