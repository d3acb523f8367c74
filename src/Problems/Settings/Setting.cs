using System.Reflection;

namespace Metaheur.Problems;

/// <summary>One setting of a record, with its present value. <paramref name="Path"/> leads to it through parts and inline groups.</summary>
internal sealed record Setting(string Key, PropertyInfo[] Path, SettingAttribute Declaration, object? Value)
{
    public Type Type => Nullable.GetUnderlyingType(Path[^1].PropertyType) ?? Path[^1].PropertyType;

    public string? Text => SettingText.Format(Value);

    /// <summary>The settings of a record in the order of declaration. Those of a part follow it, as part.key.</summary>
    public static IEnumerable<Setting> Of(object owner)
    {
        foreach (PropertyInfo property in owner.GetType().GetProperties().OrderBy(property => property.MetadataToken))
        {
            string prefix = "";
            if (property.GetCustomAttribute<SettingAttribute>() is { } declaration)
            {
                var setting = new Setting(
                    Spelling.Kebab(property.Name),
                    [property],
                    declaration,
                    property.GetValue(owner)
                );
                yield return setting;
                if (!SettingText.IsPart(setting.Type) || setting.Value is null)
                    continue;
                prefix = setting.Key + ".";
            }
            else if (!property.IsDefined(typeof(InlineSettingsAttribute)))
            {
                continue;
            }
            foreach (Setting inner in Of(property.GetValue(owner)!))
                yield return inner with
                {
                    Key = prefix + inner.Key,
                    Path = [property, .. inner.Path],
                };
        }
    }

    /// <summary>A copy of the record with one setting changed. <paramref name="otherKeys"/> are also suggested if it has no such key.</summary>
    public static T Apply<T>(T owner, string key, string text, Catalog catalog, params string[] otherKeys)
        where T : notnull
    {
        Setting[] settings = [.. Of(owner)];
        Setting setting = Array.Find(settings, candidate => candidate.Key == key)
            ?? throw Spelling.Unknown("key", key, settings.Select(candidate => candidate.Key).Concat(otherKeys));
        setting = setting with { Value = SettingText.Parse(setting.Type, text, key, catalog) };
        setting.CheckRange();
        return (T)With(owner, setting.Path, setting.Value);
    }

    /// <summary>Checks settings that were given in code as strictly as those read from text.</summary>
    public static void CheckRanges(object owner)
    {
        foreach (Setting setting in Of(owner))
            setting.CheckRange();
    }

    private void CheckRange()
    {
        if (Value is not (int or long or double))
            return;
        double number = Convert.ToDouble(Value, CultureInfo.InvariantCulture),
            min = Declaration.Min,
            max = Declaration.Max;
        if (number >= min && number <= max)
            return;
        FormattableString range = double.IsFinite(max) ? (FormattableString)$"from {min} to {max}" : $"at least {min}";
        throw new InputException($"{Key} must be {FormattableString.Invariant(range)}, not {Text}");
    }

    private static object With(object owner, ReadOnlySpan<PropertyInfo> path, object? value)
    {
        object copy = typeof(object)
            .GetMethod(nameof(MemberwiseClone), BindingFlags.Instance | BindingFlags.NonPublic)!
            .Invoke(owner, null)!;
        path[0].SetValue(copy, path.Length == 1 ? value : With(path[0].GetValue(owner)!, path[1..], value));
        return copy;
    }
}
