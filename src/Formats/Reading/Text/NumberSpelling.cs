namespace Metaheur.Formats;

/// <summary>
/// Reads numbers as people and old programs write them: with a decimal comma, grouped thousands, Fortran's D for the
/// exponent, or a typographer's minus. The text is respelt in the plain form, which .NET then parses.
/// </summary>
internal static class NumberSpelling
{
    /// <summary>In characters. A double needs about 25, and the respelt text goes on the stack.</summary>
    public const int LongestNumber = 100;

    /// <summary>Takes the place of a character that rules out a number, so that parsing fails.</summary>
    private const char Invalid = '?';

    /// <summary>A separator and the three digits after it.</summary>
    private const int GroupLength = 4;

    private const char MinusSign = '\u2212';
    private const char EnDash = '\u2013';
    private const char CurlyApostrophe = '\u2019';
    private const char NoBreakSpace = '\u00A0';
    private const char NarrowNoBreakSpace = '\u202F';

    /// <summary>Whether the text is a number in the plain form. If that is not finite, the value is NaN.</summary>
    public static bool TryParsePlain(ReadOnlySpan<char> text, out double value)
    {
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
        if (!double.IsFinite(value))
            value = double.NaN;
        return isNumber;
    }

    /// <summary>NaN unless the text is a finite number.</summary>
    /// <param name="text">No longer than <see cref="LongestNumber"/>.</param>
    /// <param name="mark">The decimal mark.</param>
    /// <param name="grouped">The other mark is known to group thousands.</param>
    public static double Parse(ReadOnlySpan<char> text, char mark, bool grouped)
    {
        // A comma at the end parts the items of a list, whereas "1." is a number.
        if (mark == ',' && text.EndsWith(','))
            return double.NaN;

        int markAt = text.IndexOf(mark);
        int wholeDigitsEnd = markAt < 0 ? text.Length : markAt;
        bool otherMarkGroups = grouped || markAt >= 0;

        Span<char> plain = stackalloc char[text.Length];
        int length = 0;
        for (int i = 0; i < text.Length; i++)
        {
            char letter = text[i];
            if (!char.IsAsciiDigit(letter))
            {
                if (CanGroup(letter, mark, otherMarkGroups) && StandsBetweenThousands(text, i, wholeDigitsEnd))
                    continue;
                letter = Respelt(letter, mark);
            }

            plain[length] = letter;
            length++;
        }

        return TryParsePlain(plain[..length], out double value) ? value : double.NaN;
    }

    private static bool CanGroup(char letter, char mark, bool otherMarkGroups) =>
        letter switch
        {
            '\'' or CurlyApostrophe or ' ' or NoBreakSpace or NarrowNoBreakSpace => true,
            ',' or '.' => letter != mark && otherMarkGroups,
            _ => false,
        };

    /// <summary>After a digit and before whole groups of three, unless the number begins with 0.</summary>
    private static bool StandsBetweenThousands(ReadOnlySpan<char> text, int at, int wholeDigitsEnd)
    {
        bool followsDigit = at > 0 && char.IsAsciiDigit(text[at - 1]);
        bool precedesGroups = at < wholeDigitsEnd && (wholeDigitsEnd - at) % GroupLength == 0;
        return followsDigit && precedesGroups && text.TrimStart("+-")[0] != '0';
    }

    private static char Respelt(char letter, char mark) =>
        letter switch
        {
            _ when letter == mark => '.',
            '.' => Invalid,
            'D' or 'd' => 'e',
            MinusSign or EnDash => '-',
            _ => letter,
        };
}
