namespace Metaheur.Formats;

/// <summary>Numbers and names as the CAD formats spell them.</summary>
internal static class CadText
{
    /// <summary>Short enough for one line of an IGES file and for the header of an STL file.</summary>
    private const int LongestName = 48;

    /// <summary>How many powers of ten the uncertainty is below a shape's size. Empirical.</summary>
    private const int ResolvedDigits = 7;

    /// <summary>A smaller shape counts as this large, so that even a single point has an uncertainty.</summary>
    private const double SmallestSize = 1e-3;

    /// <summary>The shortest text that reads back exactly, always with a point, as in 1. and -2.E-11.</summary>
    public static string Real(double value)
    {
        string text = value.ToString("R", CultureInfo.InvariantCulture);
        if (text.Contains('.'))
            return text;
        int exponent = text.IndexOf('E');
        return text.Insert(exponent < 0 ? text.Length : exponent, ".");
    }

    /// <summary>A short name of plain ASCII, for formats that have no escapes.</summary>
    public static string PlainName(string name)
    {
        if (name.Length == 0)
            return "shape";
        return string.Concat(name.Take(LongestName).Select(letter => IsPlain(letter) ? letter : '_'));
    }

    /// <summary>The distance below which a reader should take two points for one. It is a power of ten.</summary>
    public static double Uncertainty(IEnumerable<Point> points)
    {
        double size = UnitFrame.Around([.. points.Select(point => point.Lanes)]).Scale;
        double magnitude = Math.Floor(Portable.Log10(Math.Max(size, SmallestSize)));
        return Portable.Pow(10, magnitude - ResolvedDigits);
    }

    /// <summary>In OBJ, a backslash continues a line and a hash begins a comment.</summary>
    private static bool IsPlain(char letter) => letter is > ' ' and <= '~' and not ('\\' or '#');
}
