namespace Metaheur.Runner;

/// <summary>Expands a table whose values may be lists into every combination of them.</summary>
internal static class Sweep
{
    /// <summary>The most problems, or optimisers, that an experiment may expand to.</summary>
    private const int MostEntries = 100_000;

    /// <param name="start">What the first field is applied to.</param>
    /// <param name="fields">Those of the table; the last varies fastest.</param>
    /// <param name="typeOf">The type of a key's setting, which tells a sweep from a setting that is a list.</param>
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
        RefuseHugeSweep(start, ordered, typeOf, apply);

        IEnumerable<T> Vary(T item, TomlField field) =>
            Values(field, typeOf(item, field.Key)).Select(value => apply(item, field.Key, value));

        List<T> combinations = [start];
        foreach (TomlField field in ordered)
            combinations = Located.At(field.Place, () => combinations.SelectMany(item => Vary(item, field)).ToList());
        return combinations;
    }

    /// <summary>Refuses an experiment whose tables together have expanded to too many entries.</summary>
    public static void RequireFewEnough(int count, string plural, string? place)
    {
        if (count > MostEntries)
        {
            throw new InputException(
                $"{place}: the experiment has more than {MostEntries} {plural}, which is the limit"
            );
        }
    }

    /// <summary>Counts the combinations by making only the first of them.</summary>
    private static void RefuseHugeSweep<T>(
        T first,
        TomlField[] fields,
        Func<T, string, Type> typeOf,
        Func<T, string, string, T> apply
    )
    {
        long size = 1;
        foreach (TomlField field in fields)
        {
            string[] values = Located.At(field.Place, () => Values(field, typeOf(first, field.Key)));
            size *= values.Length;
            if (size > MostEntries)
            {
                string excess = $"the lists up to {field.Key} make {size} combinations; the limit is {MostEntries}";
                throw Located.Error(field.Place, excess);
            }

            first = Located.At(field.Place, () => apply(first, field.Key, values[0]));
        }
    }

    private static string[] Values(TomlField field, Type type) =>
        field.Value.Items switch
        {
            null => [field.Value.Text],
            [] => throw new InputException($"{field.Key} is an empty list; give at least one value"),

            // A setting that is itself a list is swept only by a list of lists.
            [{ Items: null }, ..] when SettingText.IsList(type) => [field.Value.Text],
            _ => field.OneOrMore,
        };
}
