using System.Text.RegularExpressions;

namespace Metaheur.Formats;

/// <summary>What the heading of a column says about it.</summary>
internal static partial class Heading
{
    public const int XAxis = 0;
    public const int YAxis = 1;
    public const int ZAxis = 2;

    /// <summary>
    /// Stems of columns that number or time the rows. R leaves the heading of such a column empty, and pandas, having
    /// read that, calls it "Unnamed: 0".
    /// </summary>
    private static readonly string[] CounterStems =
    [
        "",
        "i",
        "n",
        "no",
        "nr",
        "id",
        "idx",
        "index",
        "row",
        "point",
        "unnamed",
        "sample",
        "frame",
        "t",
        "time",
        "timestamp",
    ];

    /// <summary>The axis that a heading names, whatever its case and unit, or null.</summary>
    public static int? AxisOf(string heading) =>
        Stem(heading) switch
        {
            "x" or "lon" or "long" or "longitude" or "east" or "easting" => XAxis,
            "y" or "lat" or "latitude" or "north" or "northing" => YAxis,
            "z" or "alt" or "altitude" or "elev" or "elevation" or "height" => ZAxis,
            _ => null,
        };

    public static bool NamesAxis(string heading) => AxisOf(heading) is not null;

    public static bool NamesCounter(string heading) => CounterStems.Contains(Stem(heading));

    /// <summary>The heading without its unit or case: "X (mm)", "x_m" and "x/c" are all x.</summary>
    public static string Stem(string heading)
    {
        string plain = heading.Normalize(NormalizationForm.FormKC);
        return Word().Match(plain).Value.ToLowerInvariant();
    }

    [GeneratedRegex(@"\p{L}+\d*")]
    private static partial Regex Word();
}
