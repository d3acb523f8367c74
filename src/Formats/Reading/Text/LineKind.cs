using System.Buffers;

namespace Metaheur.Formats;

/// <summary>What can be said of a line of a table without knowing its dialect.</summary>
internal static class LineKind
{
    /// <summary>Ctrl-Z, with which DOS programs end a file.</summary>
    public const char DosEndOfFile = '\u001A';

    /// <summary>All that is left of an empty row when a spreadsheet saves it.</summary>
    private static readonly SearchValues<char> Filler = SearchValues.Create($",;\t \"|{DosEndOfFile}");

    private static readonly SearchValues<char> NumbersAndDelimiters = SearchValues.Create("0123456789+-.eEdD,;\t |");

    /// <summary>A comment begins as in a shell (#), MATLAB (%), Fortran (!) or C (//).</summary>
    public static bool IsBlankOrComment(ReadOnlySpan<char> line)
    {
        ReadOnlySpan<char> text = line.TrimStart();
        if (!text.ContainsAnyExcept(Filler))
            return true;
        if (text[0] == '#')
            return !StartsWithSpreadsheetError(text);
        return text[0] is '%' or '!' || text.StartsWith("//");
    }

    /// <summary>
    /// Whether a line is several numbers, however they are parted, as in "4;16" or Fortran's "4.0-16.0". A date is not.
    /// </summary>
    public static bool IsNumbersInAnyDialect(ReadOnlySpan<char> line)
    {
        ReadOnlySpan<char> text = line.Trim();
        if (text.ContainsAnyExcept(NumbersAndDelimiters) || !text.ContainsAnyInRange('0', '9'))
            return false;

        // In columns of fixed width, a minus sign can fill the only space between two numbers.
        bool areRunTogether = text.Count('.') > 1 && text[1..].Contains('-');
        return text.ContainsAny(Filler) || areRunTogether;
    }

    /// <summary>These look like comments, but stand for a value that is missing, which must not pass unseen.</summary>
    public static bool StartsWithSpreadsheetError(ReadOnlySpan<char> text) =>
        text.StartsWith("#N/A")
        || text.StartsWith("#DIV/0!")
        || text.StartsWith("#VALUE!")
        || text.StartsWith("#NUM!")
        || text.StartsWith("#REF!")
        || text.StartsWith("#NAME?");
}
