using System.Reflection;

namespace Metaheur.Problems;

/// <summary>Every type marked with <see cref="NamedAttribute"/> in some assemblies.</summary>
internal sealed class Catalog
{
    /// <summary>The setting that picks one of a family, which users spell as in classic:rastrigin.</summary>
    private const string MemberProperty = "Function";

    private readonly Type[] types;
    private readonly CatalogEntry[] entries;

    public Catalog(IEnumerable<Assembly> assemblies)
    {
        types = [.. assemblies.Distinct().SelectMany(assembly => assembly.GetTypes())];
        entries =
        [
            .. from type in types
            where IsNamed(type)
            let named = type.GetCustomAttribute<NamedAttribute>()!
            select new CatalogEntry(named.Name, named.Summary, type),
        ];
    }

    /// <summary>Names a class of one of these kinds that lacks the attribute; null if there is none.</summary>
    public static string? WhyNothingNamed(Assembly assembly, params Type[] kinds) =>
        kinds.SelectMany(kind => Unnamed(assembly.GetTypes(), kind)).Select(LacksAttribute).FirstOrDefault();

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
            throw Unknown(kind, name, noun);
        if (matches.Length > 1)
        {
            string claimants = string.Join(" and ", matches.Select(entry => entry.Type.FullName));
            throw new InputException($"the {noun} name '{name}' is claimed by {claimants}; rename one");
        }
        return matches[0].Create();
    }

    private static bool IsNamed(Type type) => type.IsDefined(typeof(NamedAttribute), inherit: false);

    /// <summary>Those that are neither ours nor named, and so probably were meant to be.</summary>
    private static IEnumerable<Type> Unnamed(Type[] candidates, Type kind) =>
        candidates.Where(type =>
            type.IsAssignableTo(kind) && !type.IsAbstract && !IsNamed(type) && type.Assembly != kind.Assembly
        );

    private static string LacksAttribute(Type type) =>
        $"{type.FullName} lacks [Named(\"{Spelling.Kebab(type.Name)}\", \"what it does\")]";

    private static string[] MembersOf(CatalogEntry entry) =>
        entry.Type.GetProperty(MemberProperty)?.PropertyType is { IsEnum: true } members
            ? Array.ConvertAll(Enum.GetNames(members), Spelling.Kebab)
            : [];

    private InputException Unknown(Type kind, string name, string noun)
    {
        string[] names = [.. All(kind).Select(entry => entry.Name)];
        Type[] unnamed = [.. Unnamed(types, kind)];
        string? meant = Spelling.Closest(
            name,
            [.. names, .. unnamed.Select(type => Spelling.Kebab(type.Name)), .. All(kind).SelectMany(MembersOf)]
        );
        if (names.Contains(meant))
            return Spelling.Unknown(noun, name, names);

        if (All(kind).FirstOrDefault(entry => MembersOf(entry).Contains(meant)) is { } family)
            return new InputException($"unknown {noun} '{name}'; did you mean '{family.Name}:{meant}'?");

        // The name that its author had in mind need not be like that of the class.
        Type? forgotten = Array.Find(unnamed, type => Spelling.Kebab(type.Name) == meant) ?? unnamed.FirstOrDefault();
        return forgotten is null
            ? Spelling.Unknown(noun, name, names, hint: "'metaheur list' shows them all")
            : new InputException($"no {noun} is named '{name}'; {LacksAttribute(forgotten)}");
    }
}

internal sealed record CatalogEntry(string Name, string Summary, Type Type)
{
    public object Create() =>
        Type.GetConstructor(Type.EmptyTypes)?.Invoke(null)
        ?? throw new InputException($"'{Name}' ({Type.FullName}) needs a public constructor without parameters");
}
