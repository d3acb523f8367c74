namespace Metaheur.Runner;

/// <summary>Numbers as people read them in tables.</summary>
internal static class Figure
{
    public static string Fixed(double value, int decimals) =>
        value.ToString($"F{decimals}", CultureInfo.InvariantCulture);

    /// <summary>To a few significant digits. A failed run's score reads as "failed".</summary>
    public static string Of(double value, int digits = 4) =>
        Math.Abs(value) switch
        {
            _ when double.IsPositiveInfinity(value) => "failed",
            0 => "0",
            < 1e-3 or >= 1e6 => value.ToString($"0.{new string('0', digits - 1)}e0", CultureInfo.InvariantCulture),
            _ when value == Math.Round(value) => value.ToString("0", CultureInfo.InvariantCulture),
            var size => value.ToString(
                $"F{Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(size)))}",
                CultureInfo.InvariantCulture
            ),
        };
}
