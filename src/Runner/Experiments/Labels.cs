namespace Metaheur.Runner;

/// <summary>The names of entries in results. An entry starts with a stem: the label given, or else its type.</summary>
internal static class Labels
{
    public static string Valid(string label) =>
        string.IsNullOrWhiteSpace(label) || label.Any(char.IsControl)
            ? throw new InputException("a label must be one line of text")
            : label;

    /// <summary>Code has no sweeps, so there a label that is given twice is a mistake and not a stem.</summary>
    public static void RequireFree(string label, IEnumerable<IEntry> entries, string noun)
    {
        Valid(label);
        if (entries.Any(entry => entry.Label == label))
            throw new InputException(Taken(label, noun));
    }

    /// <summary>Entries that share a stem get the settings in which they differ, as in "gsa population=20".</summary>
    /// <param name="entries">Each is labelled with its stem.</param>
    /// <param name="noun">What they are, in errors.</param>
    public static string[] Assign(IReadOnlyList<(IEntry Entry, string? Place)> entries, string noun)
    {
        Dictionary<string, string[]> differingKeys = entries
            .GroupBy(item => item.Entry.Label, item => item.Entry)
            .ToDictionary(namesakes => namesakes.Key, namesakes => KeysThatDiffer([.. namesakes]));

        List<string> labels = [];
        HashSet<string> fingerprints = [];
        HashSet<string> taken = [];
        foreach (var (entry, place) in entries)
        {
            IEnumerable<string> differences = differingKeys[entry.Label]
                .Where(entry.Settings.ContainsKey)
                .Select(key => $"{key}={entry.Settings[key]}");
            string label = string.Join(' ', differences.Prepend(entry.Label));

            // Objects of the user's own may differ in more than their settings, so they are never called repeats.
            if (!entry.NeedsProgram && !fingerprints.Add(entry.Fingerprint))
            {
                string repeat = $"the {noun} '{label}' repeats an earlier one with the same settings; remove one";
                throw Located.Error(place, repeat);
            }

            if (!taken.Add(label))
                throw Located.Error(place, Taken(label, noun));
            labels.Add(label);
        }

        return [.. labels];
    }

    private static string[] KeysThatDiffer(IEntry[] namesakes)
    {
        bool Differs(string key)
        {
            string? first = namesakes[0].Settings.GetValueOrDefault(key);
            return namesakes.Any(entry => entry.Settings.GetValueOrDefault(key) != first);
        }

        return [.. namesakes.SelectMany(entry => entry.Settings.Keys).Distinct().Where(Differs)];
    }

    private static string Taken(string label, string noun) =>
        $"two {noun}s are labelled '{label}'; give each its own label";
}
