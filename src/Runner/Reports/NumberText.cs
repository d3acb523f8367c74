namespace Metaheur.Runner;

/// <summary>Numbers as people read them in tables.</summary>
internal static class NumberText
{
    // Sizes outside this range are written with an exponent.
    private const double SmallestPlain = 1e-3;
    private const double LargestPlain = 1e6;

    public static string Fixed(double value, int decimals) =>
        value.ToString($"F{decimals}", CultureInfo.InvariantCulture);

    /// <summary>To a few significant digits. A failed run's score reads as "failed".</summary>
    public static string Of(double value, int digits = 4)
    {
        if (double.IsPositiveInfinity(value))
            return "failed";
        if (value == 0)
            return "0";
        double size = Math.Abs(value);
        if (size is < SmallestPlain or >= LargestPlain)
            return value.ToString($"0.{new string('0', digits - 1)}e0", CultureInfo.InvariantCulture);
        if (value == Math.Round(value))
            return Fixed(value, 0);
        int exponent = (int)Math.Floor(Portable.Log10(size));
        return Fixed(value, Math.Max(0, digits - 1 - exponent));
    }

    /// <summary>To at most so many significant digits, without trailing zeros.</summary>
    public static string Trimmed(double value, int digits)
    {
        string text = value.ToString($"G{digits}", CultureInfo.InvariantCulture);
        return text.Split('E') is [var lead, var exponent]
            ? FormattableString.Invariant($"{lead}e{int.Parse(exponent, CultureInfo.InvariantCulture)}")
            : text;
    }

    public static string Percent(double share) => Fixed(100 * share, 0) + "%";
}
