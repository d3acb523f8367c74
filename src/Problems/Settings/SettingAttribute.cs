namespace Metaheur.Problems;

/// <summary>
/// Declares a property as a setting. Its key is its name in kebab case and its default is its initial value.
/// It may be a number, a bool, an enum, a string, a list of numbers or strings, or an interface whose
/// implementations are marked with <see cref="NamedAttribute"/>.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class SettingAttribute(string help) : Attribute
{
    public string Help { get; } = help;

    public double Min { get; set; } = double.NegativeInfinity;

    public double Max { get; set; } = double.PositiveInfinity;
}

/// <summary>Marks a property whose own settings appear among its owner's, without a prefix.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class InlineSettingsAttribute : Attribute;

/// <summary>
/// Marks a switch that a released record did not have. While it is off it is left out of fingerprints, so that stored
/// runs stay current.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class AddedSwitchAttribute : Attribute;
