using System.Reflection;

namespace Metaheur.Problems;

/// <summary>Every type marked with <see cref="NamedAttribute"/> in some assemblies.</summary>
internal sealed class Catalog(IEnumerable<Assembly> assemblies)
{
    private readonly CatalogEntry[] entries =
    [
        .. from type in assemblies.Distinct().SelectMany(assembly => assembly.GetTypes())
        where type.IsDefined(typeof(NamedAttribute), inherit: false)
        let named = type.GetCustomAttribute<NamedAttribute>()!
        select new CatalogEntry(named.Name, named.Summary, type),
    ];

    public static string NameOf(object instance) =>
        instance.GetType().GetCustomAttribute<NamedAttribute>()?.Name ?? instance.GetType().Name;

    public IEnumerable<CatalogEntry> All(Type kind) =>
        entries.Where(entry => entry.Type.IsAssignableTo(kind)).OrderBy(entry => entry.Name, StringComparer.Ordinal);

    /// <summary>
    /// The named thing with its default settings. <paramref name="noun"/> says what it is, in errors.
    /// </summary>
    public object Create(Type kind, string name, string noun)
    {
        CatalogEntry[] matches = [.. All(kind).Where(entry => entry.Name == name)];
        if (matches.Length == 0)
            throw Spelling.Unknown(noun, name, All(kind).Select(entry => entry.Name));
        if (matches.Length > 1)
        {
            string claimants = string.Join(" and ", matches.Select(entry => entry.Type.FullName));
            throw new InputException($"the {noun} name '{name}' is claimed by {claimants}; rename one");
        }
        return matches[0].Create();
    }
}

internal sealed record CatalogEntry(string Name, string Summary, Type Type)
{
    public object Create() =>
        Type.GetConstructor(Type.EmptyTypes)?.Invoke(null)
        ?? throw new InputException($"'{Name}' ({Type.FullName}) needs a public constructor without parameters");
}
