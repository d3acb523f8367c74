namespace Metaheur.Formats;

/// <summary>Numbers and names as the CAD formats spell them.</summary>
internal static class CadText
{
    /// <summary>The shortest text that reads back exactly, always with a point, as in 1. and -2.E-11.</summary>
    public static string Real(double value) =>
        value.ToString("R", CultureInfo.InvariantCulture) switch
        {
            var text when text.Contains('.') => text,
            var text when text.Contains('E') => text.Replace("E", ".E", StringComparison.Ordinal),
            var text => text + ".",
        };

    /// <summary>A short name of plain ASCII, for formats that have no escapes.</summary>
    public static string Plain(string name) =>
        string.Concat(name.Take(48).Select(letter => letter is > ' ' and <= '~' and not ('\\' or '#') ? letter : '_'))
            is { Length: > 0 } plain
            ? plain
            : "shape";

    /// <summary>The distance below which a reader should take two points for one.</summary>
    public static double Uncertainty(IEnumerable<Point> points) =>
        Math.Pow(
            10,
            Math.Floor(Math.Log10(Math.Max(UnitFrame.Around([.. points.Select(point => point.Lanes)]).Scale, 1e-3))) - 7
        );
}
