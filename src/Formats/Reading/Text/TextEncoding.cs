using System.Text.Unicode;

namespace Metaheur.Formats;

/// <summary>Tells the encoding of a text by its first bytes.</summary>
internal static class TextEncoding
{
    private const int WindowsWestern = 1252;

    /// <summary>
    /// By the byte-order mark; else UTF-16 if every other byte is zero; else UTF-8 if it is valid; else Windows'
    /// Western code page. That last is a guess, but digits are the same in every code page.
    /// </summary>
    public static Encoding Of(ReadOnlySpan<byte> head) =>
        head switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            _ when IsUtf8(head) => Encoding.UTF8,
            _ => CodePagesEncodingProvider.Instance.GetEncoding(WindowsWestern)!,
        };

    /// <summary>The head may end in the middle of a character, so it is judged up to its last ASCII byte.</summary>
    private static bool IsUtf8(ReadOnlySpan<byte> head)
    {
        int lastAscii = head.LastIndexOfAnyInRange((byte)0, (byte)127);
        return Utf8.IsValid(head[..(lastAscii + 1)]);
    }
}
