namespace Metaheur.Problems;

/// <summary>
/// Makes an optimiser, a problem source or a swappable part available by name in experiment files and commands.
/// </summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class NamedAttribute(string name, string summary) : Attribute
{
    public string Name { get; } = name;

    public string Summary { get; } = summary;
}
