namespace Metaheur.Runner;

/// <summary>An entry on its way to a unique label. <paramref name="Stem"/> is its own label or its type.</summary>
internal sealed record Unlabelled<T>(
    T Entry,
    string Stem,
    IReadOnlyDictionary<string, string> Settings,
    string Fingerprint,
    string? Place
);

internal static class Labels
{
    /// <summary>Entries that share a stem get the settings in which they differ, as in "gsa population=20".</summary>
    public static string[] Assign<T>(IReadOnlyList<Unlabelled<T>> entries, string noun)
    {
        var differing = entries
            .GroupBy(entry => entry.Stem)
            .ToDictionary(
                group => group.Key,
                group =>
                    group
                        .SelectMany(entry => entry.Settings.Keys)
                        .Distinct()
                        .Where(key => group.DistinctBy(entry => entry.Settings.GetValueOrDefault(key)).Skip(1).Any())
                        .ToArray()
            );
        string[] labels =
        [
            .. entries.Select(entry =>
                string.Join(
                    ' ',
                    differing[entry.Stem]
                        .Where(entry.Settings.ContainsKey)
                        .Select(key => $"{key}={entry.Settings[key]}")
                        .Prepend(entry.Stem)
                )
            ),
        ];

        HashSet<string> fingerprints = [],
            taken = [];
        foreach (var (entry, label) in entries.Zip(labels))
        {
            _ = TomlTable.Located(entry.Place, () => !fingerprints.Add(entry.Fingerprint)
                    ? throw new InputException(
                        $"the {noun} '{label}' repeats an earlier one with the same settings; remove one"
                    )
                : !taken.Add(label)
                    ? throw new InputException($"two {noun}s are labelled '{label}'; give each its own label")
                : label);
        }
        return labels;
    }
}
