using System.Buffers;

namespace Metaheur.Formats;

/// <summary>Cells of the CSV files that we write.</summary>
internal static class Csv
{
    private static readonly SearchValues<char> Special = SearchValues.Create("\",;\t\r\n");

    /// <summary>The shortest text that reads back as the same number; empty for null.</summary>
    public static string Number(double? value) => value?.ToString(CultureInfo.InvariantCulture) ?? "";

    public static string Coordinates(Point point, int dimension) =>
        $"{Number(point.X)},{Number(point.Y)}{(dimension == 3 ? "," + Number(point.Z) : "")}";

    /// <summary>Text that a spreadsheet will not take for a formula or split into cells.</summary>
    public static string Text(string? text)
    {
        text ??= "";
        if (text.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..])
            text = "'" + text;
        return !text.AsSpan().ContainsAny(Special)
            ? text
            : $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }
}
