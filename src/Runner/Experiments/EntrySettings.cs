namespace Metaheur.Runner;

/// <summary>What problem and optimiser tables have in common.</summary>
internal static class EntrySettings
{
    /// <summary>Removes the type key, and makes each type that it names.</summary>
    public static (string Name, T Made)[] TakeTypes<T>(this TomlTable table, Func<string, T> make) =>
        table.Take("type", field => field.OneOrMore.Select(name => (name, make(name))).ToArray())
            is { Length: > 0 } types
            ? types
            : TomlTable.Located<(string, T)[]>(table.Place, () =>
                throw new InputException($"this [[{table.Name}]] needs a type")
            );

    public static string? TakeLabel(this TomlTable table) =>
        table.Take("label", field =>
            string.IsNullOrWhiteSpace(field.Single) || field.Single.Any(char.IsControl)
                ? throw new InputException("a label must be one line of text")
                : field.Single
        );

    public static OrderedDictionary<string, string> ToTexts(this IEnumerable<Setting> settings) =>
        new(
            settings
                .Where(setting => setting.Value is not null)
                .DistinctBy(setting => setting.Key)
                .Select(setting => KeyValuePair.Create(setting.Key, setting.Text!))
        );

    /// <summary>The settings in a form that does not depend on the order of their declaration.</summary>
    public static string[] Canonical(this IEnumerable<Setting> settings) =>
        [.. settings.ToTexts().Select(pair => $"{pair.Key}={pair.Value}").Order(StringComparer.Ordinal)];
}
