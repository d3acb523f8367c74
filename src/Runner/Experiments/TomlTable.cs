namespace Metaheur.Runner;

/// <summary>A value as text, or a list of values.</summary>
internal sealed record TomlValue(string Text, TomlValue[]? Items = null);

/// <summary>A key and its value. <paramref name="Place"/> is the file and line, or null in generated text.</summary>
internal sealed record TomlField(string Key, TomlValue Value, string? Place)
{
    public string Single =>
        Value.Items is null ? Value.Text : throw new InputException($"{Key} takes one value, not a list");

    public string[] OneOrMore => Value.Items is null ? [Value.Text] : [.. Value.Items.Select(item => item.Text)];
}

/// <summary>A table of a TOML file, with nested keys flattened to dotted ones.</summary>
internal sealed record TomlTable(string Name, string? Place, List<TomlField> Fields)
{
    /// <summary>Removes a key and returns what <paramref name="read"/> makes of it; the default if absent.</summary>
    public T? Take<T>(string key, Func<TomlField, T> read)
    {
        if (Fields.Find(field => field.Key == key) is not { } field)
            return default;
        Fields.Remove(field);
        return Located.At(field.Place, () => read(field));
    }
}
