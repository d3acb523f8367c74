namespace Metaheur.Runner;

internal static class FileNames
{
    /// <summary>A label as a name that is safe on every file system. Different labels may get the same one.</summary>
    public static string Safe(string label) =>
        string.Join(
            '-',
            string.Concat(label.Take(60).Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : ' '))
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
        )
            is { Length: > 0 } name
            ? name
            : "unnamed";
}
