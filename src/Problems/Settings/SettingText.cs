using System.Collections;
using System.Text.Json;

namespace Metaheur.Problems;

/// <summary>
/// Converts settings' values to and from the text that commands, experiment files and the store share. A list is a JSON
/// array of strings.
/// </summary>
internal static class SettingText
{
    public static bool IsList(Type type) => type == typeof(Point) || ElementOf(type) is not null;

    /// <summary>A part is chosen by name from the catalogue, and has settings of its own.</summary>
    public static bool IsPart(Type type) => (type.IsInterface || type.IsAbstract) && !IsList(type);

    public static string List(IEnumerable<string> items)
    {
        IEnumerable<string> quoted = items.Select(item => $"\"{JsonEncodedText.Encode(item)}\"");
        return $"[{string.Join(",", quoted)}]";
    }

    /// <summary>The items of a JSON array, or of text with commas.</summary>
    public static string[] Items(string text)
    {
        if (text == "[]")
            return [];
        if (!text.StartsWith("[\"", StringComparison.Ordinal))
            return text.Trim('[', ']').Split(',', StringSplitOptions.TrimEntries);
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
            return ParsePoint(text, key);
        if (ElementOf(type) is { } element)
            return ParseList(element, Items(text), key, catalog);
        if (IsPart(type))
            return catalog.Create(type, text, key);
        if (type.IsEnum)
            return ParseChoice(type, text, key, catalog);
        if (type == typeof(bool))
            return ParseFlag(text, key);
        if (type == typeof(double))
            return Number(text, key);
        if (type == typeof(int))
            return (int)WholeNumber(text, key, int.MaxValue);
        if (type == typeof(long))
            return WholeNumber(text, key);
        if (type.IsAssignableTo(typeof(ITextSetting)))
            return ((ITextSetting)Activator.CreateInstance(type)!).Parse(text);
        throw new InputException($"{key} has type {type.Name}, which a setting cannot have");
    }

    /// <summary>The valid spellings, if they can be listed.</summary>
    public static IEnumerable<string> Choices(Type type, Catalog catalog)
    {
        if (type.IsEnum)
            return Enum.GetNames(type).Select(Spelling.Kebab);
        return IsPart(type) ? catalog.All(type).Select(entry => entry.Name) : [];
    }

    public static double Number(string text, string key)
    {
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        if (isNumber && double.IsFinite(value))
            return value;
        string hint = text.Contains(',') ? " with a decimal point" : "";
        throw new InputException($"{key} must be a finite number{hint}, not '{text}'");
    }

    /// <summary>It is read as a decimal, so that 1e6 is accepted and every long is exact.</summary>
    public static long WholeNumber(string text, string key, long largest = long.MaxValue)
    {
        bool isNumber = decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value);
        if (!isNumber || value != decimal.Floor(value))
            throw new InputException($"{key} must be a whole number, not '{text}'");
        if (Math.Abs(value) > largest)
            throw new InputException($"{key} is too large: {text}");
        return (long)value;
    }

    private static bool ParseFlag(string text, string key) =>
        text switch
        {
            "true" => true,
            "false" => false,
            _ => throw new InputException($"{key} must be true or false, not '{text}'"),
        };

    private static object ParseChoice(Type type, string text, string key, Catalog catalog)
    {
        foreach (object choice in Enum.GetValues(type))
        {
            if (Format(choice) == text)
                return choice;
        }
        throw Spelling.Unknown(key, text, Choices(type, catalog));
    }

    private static Point ParsePoint(string text, string key)
    {
        double[] coordinates = Array.ConvertAll(Items(text), item => Number(item, key));
        return coordinates switch
        {
            [double x, double y] => new Point(x, y),
            [double x, double y, double z] => new Point(x, y, z),
            _ => throw new InputException($"{key} must be two or three numbers, such as 1,0"),
        };
    }

    private static Array ParseList(Type element, string[] items, string key, Catalog catalog)
    {
        var list = Array.CreateInstance(element, items.Length);
        for (int i = 0; i < items.Length; i++)
            list.SetValue(Parse(element, items[i], key, catalog), i);
        return list;
    }

    /// <summary>Null unless the type is an array or a read-only list.</summary>
    private static Type? ElementOf(Type type)
    {
        if (type.IsArray)
            return type.GetElementType();
        bool isList = type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IReadOnlyList<>);
        return isList ? type.GenericTypeArguments[0] : null;
    }
}

/// <summary>A struct with a spelling of its own, which <c>ToString</c> writes and <see cref="Parse"/> reads.</summary>
internal interface ITextSetting
{
    object Parse(string text);
}
