using System.Collections;
using System.Text.Json;

namespace Metaheur.Problems;

/// <summary>Converts settings' values to and from the text that commands, experiment files and the store share. A list is a JSON array of strings.</summary>
internal static class SettingText
{
    public static bool IsList(Type type) => type == typeof(Point) || ElementOf(type) is not null;

    public static bool IsPart(Type type) => (type.IsInterface || type.IsAbstract) && !IsList(type);

    public static string List(IEnumerable<string> items) =>
        $"[{string.Join(",", items.Select(item => $"\"{JsonEncodedText.Encode(item)}\""))}]";

    /// <summary>The items of a JSON array, or of text with commas.</summary>
    public static string[] Items(string text)
    {
        if (!text.StartsWith("[\"", StringComparison.Ordinal))
            return text == "[]" ? [] : text.Trim('[', ']').Split(',', StringSplitOptions.TrimEntries);
        try
        {
            using var document = JsonDocument.Parse(text);
            return [.. document.RootElement.EnumerateArray().Select(item => item.ToString())];
        }
        catch (JsonException error)
        {
            throw new InputException($"{text} is not a list", error);
        }
    }

    public static string? Format(object? value) =>
        value switch
        {
            null => null,
            string text => text,
            bool flag => flag ? "true" : "false",
            Enum choice => Spelling.Kebab(choice.ToString()),
            Point point => Format(new[] { point.X, point.Y, point.Z }),
            IEnumerable items => List(items.Cast<object>().Select(item => Format(item)!)),
            IFormattable number => number.ToString(null, CultureInfo.InvariantCulture),
            ITextSetting => value.ToString(),
            _ => Catalog.NameOf(value),
        };

    public static object Parse(Type type, string text, string key, Catalog catalog)
    {
        if (type == typeof(string))
            return text;
        if (type == typeof(Point))
            return Items(text).Select(item => Number(item, key)).ToArray() switch
            {
                [var x, var y] => new Point(x, y),
                [var x, var y, var z] => new Point(x, y, z),
                _ => throw new InputException($"{key} must be two or three numbers, such as 1,0"),
            };
        if (ElementOf(type) is { } element)
            return ParseList(element, Items(text), key, catalog);
        if (IsPart(type))
            return catalog.Create(type, text, key);
        if (type.IsEnum)
            return Enum.GetValues(type).Cast<object>().FirstOrDefault(choice => Format(choice) == text)
                ?? throw Spelling.Unknown(key, text, Choices(type, catalog));
        if (type == typeof(bool))
            return text is "true" or "false"
                ? text == "true"
                : throw new InputException($"{key} must be true or false, not '{text}'");
        if (type == typeof(double))
            return Number(text, key);
        if (type == typeof(int) || type == typeof(long))
            return Convert.ChangeType(
                WholeNumber(text, key, type == typeof(int) ? int.MaxValue : long.MaxValue),
                type,
                CultureInfo.InvariantCulture
            );
        if (type.IsAssignableTo(typeof(ITextSetting)))
            return ((ITextSetting)Activator.CreateInstance(type)!).Parse(text);
        throw new InputException($"{key} has type {type.Name}, which a setting cannot have");
    }

    /// <summary>The valid spellings, if they can be listed.</summary>
    public static IEnumerable<string> Choices(Type type, Catalog catalog) =>
        type.IsEnum ? Enum.GetNames(type).Select(Spelling.Kebab)
        : IsPart(type) ? catalog.All(type).Select(entry => entry.Name)
        : [];

    public static double Number(string text, string key) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
            ? value
            : throw new InputException(
                $"{key} must be a finite number{(text.Contains(',') ? " with a decimal point" : "")}, not '{text}'"
            );

    public static long WholeNumber(string text, string key, long largest = long.MaxValue)
    {
        if (
            !decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value)
            || value != decimal.Floor(value)
        )
            throw new InputException($"{key} must be a whole number, not '{text}'");
        return Math.Abs(value) <= largest ? (long)value : throw new InputException($"{key} is too large: {text}");
    }

    private static Array ParseList(Type element, string[] items, string key, Catalog catalog)
    {
        var list = Array.CreateInstance(element, items.Length);
        for (int i = 0; i < items.Length; i++)
            list.SetValue(Parse(element, items[i], key, catalog), i);
        return list;
    }

    private static Type? ElementOf(Type type) =>
        type.IsArray ? type.GetElementType()
        : type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IReadOnlyList<>)
            ? type.GenericTypeArguments[0]
        : null;
}

/// <summary>A struct with a spelling of its own, which <c>ToString</c> writes and <see cref="Parse"/> reads.</summary>
internal interface ITextSetting
{
    object Parse(string text);
}
