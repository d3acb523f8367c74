namespace Metaheur.Runner;

/// <summary>Expands a table whose values may be lists into every combination of them.</summary>
internal static class Sweep
{
    /// <summary>The most problems, or optimisers, that an experiment may expand to.</summary>
    public const int MostEntries = 100_000;

    /// <param name="start">What the first field is applied to.</param>
    /// <param name="fields">Those of the table; the last varies fastest.</param>
    /// <param name="typeOf">The type of a key's setting, which tells a sweep from a setting that is itself a list.</param>
    /// <param name="apply">Gives a copy with one setting changed.</param>
    public static List<T> Expand<T>(
        T start,
        IEnumerable<TomlField> fields,
        Func<T, string, Type> typeOf,
        Func<T, string, string, T> apply
    )
    {
        // A part's own settings come after the choice of the part.
        TomlField[] ordered = [.. fields.OrderBy(field => field.Key.Count(letter => letter == '.'))];
        var (first, size) = (start, 1.0);
        foreach (TomlField field in ordered)
        {
            first = TomlTable.Located(field.Place, () =>
            {
                string[] values = Values(field, typeOf(first, field.Key));
                return (size *= values.Length) <= MostEntries
                    ? apply(first, field.Key, values[0])
                    : throw new InputException(
                        $"the lists up to {field.Key} make {size:F0} combinations; the limit is {MostEntries}"
                    );
            });
        }

        List<T> combinations = [start];
        foreach (TomlField field in ordered)
        {
            combinations = TomlTable.Located(field.Place, () =>
                combinations
                    .SelectMany(item =>
                        Values(field, typeOf(item, field.Key)).Select(value => apply(item, field.Key, value))
                    )
                    .ToList()
            );
        }
        return combinations;
    }

    private static string[] Values(TomlField field, Type type) =>
        field.Value.Items switch
        {
            null => [field.Value.Text],
            [] => throw new InputException($"{field.Key} is an empty list; give at least one value"),
            [{ Items: null }, ..] when SettingText.IsList(type) => [field.Value.Text],
            _ => field.OneOrMore,
        };
}
