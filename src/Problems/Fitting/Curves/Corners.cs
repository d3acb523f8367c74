namespace Metaheur.Problems;

/// <summary>Which points of an outline are kept as sharp corners.</summary>
public readonly record struct Corners : ITextSetting
{
    /// <summary>No turn is sharper than this many degrees.</summary>
    private const double HalfTurn = 180;

    private Corners(double degrees) => Degrees = degrees;

    /// <summary>Points that turn sharply while their neighbours do not. This is the default.</summary>
    public static Corners Auto => default;

    public static Corners None => new(HalfTurn);

    /// <summary>Null for <see cref="Auto"/>.</summary>
    internal double? Degrees { get; }

    /// <summary>Points at which the direction turns by more than this.</summary>
    public static Corners SharperThan(double degrees)
    {
        if (degrees is > 0 and <= HalfTurn)
            return new Corners(degrees);
        throw new InputException(FormattableString.Invariant($"a corner turns by 0 to 180 degrees, not {degrees}"));
    }

    public override string ToString() =>
        Degrees switch
        {
            null => "auto",
            HalfTurn => "none",
            { } degrees => degrees.ToString(CultureInfo.InvariantCulture),
        };

    object ITextSetting.Parse(string text) =>
        text switch
        {
            "auto" => Auto,
            "none" => None,
            _ when double.TryParse(text, CultureInfo.InvariantCulture, out double degrees) => SharperThan(degrees),
            _ => throw new InputException($"corners must be auto, none or a number of degrees, not '{text}'"),
        };
}
