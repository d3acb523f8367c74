namespace Metaheur.Runner;

/// <summary>Writes an experiment file from settings in text form.</summary>
internal sealed class TomlWriter
{
    private readonly StringBuilder text = new();

    public TomlWriter Table(string name, IEnumerable<(string Key, string Value)> fields)
    {
        text.Append("\n[[").Append(name).Append("]]\n");
        return Fields(fields);
    }

    /// <summary>Of fields with the same key, the last counts. Dotted keys are quoted, so that a part and its settings can both be given.</summary>
    public TomlWriter Fields(IEnumerable<(string Key, string Value)> fields)
    {
        foreach (var (key, value) in fields.GroupBy(field => field.Key, (_, same) => same.Last()))
            text.Append(
                    key.Length > 0 && key.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-')
                        ? key
                        : Quoted(key)
                )
                .Append(" = ")
                .Append(Literal(value))
                .Append('\n');
        return this;
    }

    /// <summary>A list of strings, unless it is empty.</summary>
    public TomlWriter List(string key, string[] items)
    {
        text.Append(items.Length == 0 ? "" : $"{key} = [{string.Join(", ", items.Select(Quoted))}]\n");
        return this;
    }

    public override string ToString() => text.ToString();

    /// <summary>A value goes unquoted only if it would read back as the very same text.</summary>
    private static string Literal(string value) =>
        value is "true" or "false"
        || (
            double.TryParse(value, CultureInfo.InvariantCulture, out double number)
            && Math.Abs(number) < 1e15
            && SettingText.Format(number + 0.0) == value
        )
            ? value
            : Quoted(value);

    private static string Quoted(string value) =>
        $"\"{string.Concat(value.Select(letter => letter is '"' or '\\' ? $"\\{letter}" : char.IsControl(letter) ? $"\\u{(int)letter:X4}" : letter.ToString()))}\"";
}
