using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Metaheur.Runner;

/// <summary>A value as text, or a list of values.</summary>
internal sealed record TomlValue(string Text, TomlValue[]? Items = null);

/// <summary>A key and its value. <paramref name="Place"/> is the file and line, or null if the text was generated.</summary>
internal sealed record TomlField(string Key, TomlValue Value, string? Place)
{
    public string Single =>
        Value.Items is null ? Value.Text : throw new InputException($"{Key} takes one value, not a list");

    public string[] OneOrMore => Value.Items is null ? [Value.Text] : [.. Value.Items.Select(item => item.Text)];
}

/// <summary>A table of a TOML file, with nested keys flattened to dotted ones and each key's line kept for errors.</summary>
internal sealed record TomlTable(string Name, string? Place, List<TomlField> Fields)
{
    /// <summary>The top level, named "", and then each [[table]].</summary>
    public static List<TomlTable> Parse(string text, string? file)
    {
        string? Place(SourceSpan span) => file is null ? null : $"{file}: line {span.Start.Line + 1}";

        DocumentSyntax document = ParseSyntax(text, file);
        if (document.Diagnostics.FirstOrDefault(message => message.Kind == DiagnosticMessageKind.Error) is { } error)
            throw new InputException($"{Place(error.Span)}: not valid TOML: {error.Message}");

        IEnumerable<TomlField> Flatten(KeyValueSyntax pair, string prefix) =>
            pair.Value is InlineTableSyntax inline
                ? inline.Items.SelectMany(item => Flatten(item.KeyValue!, $"{prefix}{NameOf(pair.Key!)}."))
                :
                [
                    new TomlField(
                        prefix + NameOf(pair.Key!),
                        Runner.Place.Blame(Place(pair.Span), () => ValueOf(pair.Value!)),
                        Place(pair.Span)
                    ),
                ];

        List<TomlTable> tables = [new("", file, [.. document.KeyValues.SelectMany(pair => Flatten(pair, ""))])];
        foreach (TableSyntaxBase table in document.Tables)
        {
            string name = NameOf(table.Name!),
                owner = tables[^1].Name + ".";
            if (table is TableArraySyntax)
                tables.Add(
                    new TomlTable(name, Place(table.Span), [.. table.Items.SelectMany(pair => Flatten(pair, ""))])
                );
            else if (name.StartsWith(owner, StringComparison.Ordinal))
                tables[^1].Fields.AddRange(table.Items.SelectMany(pair => Flatten(pair, name[owner.Length..] + ".")));
            else
                throw new InputException(
                    $"{Place(table.Span)}: write [[problem]] or [[optimizer]], with double brackets, not [{name}]"
                );
        }
        return tables;
    }

    /// <summary>Removes a key and returns what <paramref name="read"/> makes of it, or the default if it is absent.</summary>
    public T? Take<T>(string key, Func<TomlField, T> read)
    {
        if (Fields.Find(field => field.Key == key) is not { } field)
            return default;
        Fields.Remove(field);
        return Runner.Place.Blame(field.Place, () => read(field));
    }

    private static DocumentSyntax ParseSyntax(string text, string? file)
    {
        try
        {
            return SyntaxParser.Parse(text, file, validate: true);
        }
        catch (Tomlyn.TomlException error)
        {
            throw new InputException($"{file}: not valid TOML: {error.Message}", error);
        }
    }

    private static string NameOf(KeySyntax key) =>
        string.Join(
            '.',
            key.DotKeys.Select(item => item.Key)
                .Prepend(key.Key)
                .Select(part => part is StringValueSyntax quoted ? quoted.Value : ((BareKeySyntax)part!).Key!.Text)
        );

    private static TomlValue ValueOf(ValueSyntax value) =>
        value switch
        {
            StringValueSyntax text => new TomlValue(text.Value ?? ""),
            IntegerValueSyntax whole => new TomlValue(whole.Value.ToString(CultureInfo.InvariantCulture)),
            FloatValueSyntax number => new TomlValue(number.Value.ToString(CultureInfo.InvariantCulture)),
            BooleanValueSyntax flag => new TomlValue(flag.Value ? "true" : "false"),
            ArraySyntax array when array.Items.Select(item => ValueOf(item.Value!)).ToArray() is var items =>
                new TomlValue(SettingText.List(items.Select(item => item.Text)), items),
            _ => throw new InputException("a value must be a number, a string, true or false, or a list of those"),
        };
}
