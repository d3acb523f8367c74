namespace Metaheur.Cli;

/// <summary>The options of a fitting command that do not describe the shape.</summary>
internal sealed record FitCommandSettings
{
    [InlineSettings]
    public FitSettings Search { get; init; } = new();

    [InlineSettings]
    public ReadSettings Reading { get; init; } = new();

    [Setting("The unit that CAD files are labelled with; coordinates are not scaled")]
    public UnitName Units { get; init; }

    [Setting("How a JSON shape is sampled and refined when it is converted")]
    public Sampling Sampling { get; init; }
}

/// <summary><see cref="LengthUnit"/> as it is typed.</summary>
internal enum UnitName
{
    Mm = LengthUnit.Millimetre,
    M = LengthUnit.Metre,
    In = LengthUnit.Inch,
}
