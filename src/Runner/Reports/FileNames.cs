using System.Text.RegularExpressions;

namespace Metaheur.Runner;

internal static partial class FileNames
{
    /// <summary>Only so many letters of a label are used, to keep paths short.</summary>
    private const int LongestLabel = 60;

    /// <summary>A label as a name that is safe on every file system. Different labels may get the same one.</summary>
    public static string Safe(string label)
    {
        IEnumerable<char> letters = label
            .Take(LongestLabel)
            .Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : ' ');
        string[] words = string.Concat(letters).Split(' ', StringSplitOptions.RemoveEmptyEntries);
        string name = words.Length > 0 ? string.Join('-', words) : "unnamed";
        return WindowsDevice().IsMatch(name) ? $"{name}-1" : name;
    }

    [GeneratedRegex(@"^(con|prn|aux|nul|com\d|lpt\d)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex WindowsDevice();
}
