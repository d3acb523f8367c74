using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Metaheur.Runner;

/// <summary>Turns TOML into tables of text. It reads the syntax tree, since only that knows each key's line.</summary>
/// <param name="file">The name in errors; null if the text was generated.</param>
internal sealed class TomlReader(string? file)
{
    /// <summary>The top level, named "", and then each table of a list, whether [[name]] or name = [{...}].</summary>
    public List<TomlTable> Read(string text)
    {
        DocumentSyntax document = Parse(text);
        ILookup<bool, KeyValueSyntax> pairs = document.KeyValues.ToLookup(IsListOfTables);
        List<TomlTable> tables =
        [
            new("", file, FieldsOf(pairs[false], prefix: "")),
            .. pairs[true].SelectMany(TablesIn),
        ];
        foreach (TableSyntaxBase table in document.Tables)
        {
            string name = NameOf(table.Name!);
            string? place = PlaceOf(table.Span);
            if (table is TableArraySyntax)
            {
                tables.Add(new TomlTable(name, place, FieldsOf(table.Items, prefix: "")));
            }
            else if (tables.FindLast(each => name.StartsWith(each.Name + ".", StringComparison.Ordinal)) is { } owner)
            {
                // Such as [optimizer.selection], which holds the settings of a part of the latest [[optimizer]].
                owner.Fields.AddRange(FieldsOf(table.Items, name[(owner.Name.Length + 1)..] + "."));
            }
            else
            {
                throw new InputException(
                    $"{place}: write [[problem]] or [[optimizer]], with double brackets, not [{name}]"
                );
            }
        }

        tables.ForEach(RefuseRepeatedKeys);
        return tables;
    }

    private static bool IsListOfTables(KeyValueSyntax pair) =>
        pair.Value is ArraySyntax { Items.ChildrenCount: > 0 } list
        && list.Items.All(item => item.Value is InlineTableSyntax);

    private static IEnumerable<KeyValueSyntax> PairsIn(InlineTableSyntax table) =>
        table.Items.Select(item => item.KeyValue).OfType<KeyValueSyntax>();

    /// <summary>To TOML, a.b and "a.b" are two keys.</summary>
    private static void RefuseRepeatedKeys(TomlTable table)
    {
        HashSet<string> keys = [];
        if (table.Fields.Find(field => !keys.Add(field.Key)) is { } repeat)
            throw Located.Error(repeat.Place, $"{repeat.Key} is given twice; remove one");
    }

    /// <summary>What a line that was pasted or saved elsewhere may hold, and an editor hardly shows.</summary>
    private static string? HiddenMistakeIn(string line)
    {
        if (line.TrimEnd('\r').Contains('\r'))
            return "; its lines end in CR alone, so save it with LF or CRLF";
        if (line.Any(letter => char.IsWhiteSpace(letter) && !char.IsAscii(letter)))
            return "; the line has a no-break or other special space, so type it again";
        return line.AsSpan().ContainsAny("“”‘’") ? "; the line has curly quotes, so type straight ones" : null;
    }

    private static string NameOf(KeySyntax key)
    {
        static string? TextOf(BareKeyOrStringValueSyntax? part) =>
            part is StringValueSyntax quoted ? quoted.Value : ((BareKeySyntax)part!).Key!.Text;

        return string.Join('.', key.DotKeys.Select(item => item.Key).Prepend(key.Key).Select(TextOf));
    }

    private static TomlValue ValueOf(ValueSyntax value) =>
        value switch
        {
            StringValueSyntax text => new TomlValue(text.Value ?? ""),
            IntegerValueSyntax whole => new TomlValue(whole.Value.ToString(CultureInfo.InvariantCulture)),
            FloatValueSyntax number => new TomlValue(number.Value.ToString(CultureInfo.InvariantCulture)),
            BooleanValueSyntax flag => new TomlValue(flag.Value ? "true" : "false"),
            ArraySyntax array => ListOf(array),
            _ => throw new InputException("a value must be a number, a string, true or false, or a list of those"),
        };

    private static TomlValue ListOf(ArraySyntax array)
    {
        TomlValue[] items = [.. array.Items.Select(item => ValueOf(item.Value!))];
        return new TomlValue(SettingText.List(items.Select(item => item.Text)), items);
    }

    private DocumentSyntax Parse(string text)
    {
        DocumentSyntax document;
        try
        {
            document = SyntaxParser.Parse(text, file, validate: true);
        }
        catch (Tomlyn.TomlException error)
        {
            throw new InputException($"{file}: not valid TOML: {error.Message}", error);
        }

        if (document.Diagnostics.FirstOrDefault(message => message.Kind == DiagnosticMessageKind.Error) is { } mistake)
        {
            string? hidden = HiddenMistakeIn(text.Split('\n').ElementAtOrDefault(mistake.Span.Start.Line) ?? "");
            throw new InputException($"{PlaceOf(mistake.Span)}: not valid TOML: {mistake.Message}{hidden}");
        }

        return document;
    }

    private IEnumerable<TomlTable> TablesIn(KeyValueSyntax pair) =>
        from item in ((ArraySyntax)pair.Value!).Items
        let table = (InlineTableSyntax)item.Value!
        select new TomlTable(NameOf(pair.Key!), PlaceOf(table.Span), FieldsOf(PairsIn(table), prefix: ""));

    private List<TomlField> FieldsOf(IEnumerable<KeyValueSyntax> pairs, string prefix)
    {
        List<TomlField> fields = [];
        foreach (KeyValueSyntax pair in pairs)
        {
            string key = prefix + NameOf(pair.Key!);
            string? place = PlaceOf(pair.Span);
            if (pair.Value is InlineTableSyntax inline)
                fields.AddRange(FieldsOf(PairsIn(inline), key + "."));
            else
                fields.Add(new TomlField(key, Located.At(place, () => ValueOf(pair.Value!)), place));
        }

        return fields;
    }

    private string? PlaceOf(SourceSpan span) => file is null ? null : $"{file}: line {span.Start.Line + 1}";
}
