namespace Metaheur.Cli;

/// <summary>A record's settings as command-line options, so that they are declared in one place.</summary>
internal sealed class SettingOptions
{
    private readonly List<(Setting Setting, Option Option)> options = [];

    public SettingOptions(Command command, IEnumerable<Setting> settings)
    {
        foreach (Setting setting in settings)
        {
            Option option = OptionFor(setting);
            command.Options.Add(option);
            options.Add((setting, option));
        }
    }

    /// <summary>The settings that the user gave, as text.</summary>
    public IEnumerable<(string Key, string Value)> Given(ParseResult parsed)
    {
        foreach (var (setting, option) in options)
        {
            if (parsed.GetResult(option) is not { Implicit: false } result)
                continue;
            bool isFlag = result.Tokens.Count == 0;
            yield return (setting.Key, isFlag ? "true" : result.Tokens[^1].Value);
        }
    }

    /// <summary>A copy of the record with the settings that the user gave.</summary>
    public T Apply<T>(T record, ParseResult parsed, Catalog catalog)
        where T : notnull
    {
        foreach (var (key, value) in Given(parsed))
            record = Setting.Apply(record, key, value, catalog);
        return record;
    }

    private static Option OptionFor(Setting setting)
    {
        string flag = "--" + setting.Key;
        string help = setting.Declaration.Help;
        if (setting.Value is not (null or false or ""))
            help += $" [default: {setting.Text}]";
        if (setting.Type == typeof(bool))
            return new Option<bool>(flag) { Description = help, Arity = ArgumentArity.Zero };
        return new Option<string>(flag) { Description = help, HelpName = ValueName(setting.Type) };
    }

    private static string ValueName(Type type)
    {
        if (type.IsEnum)
            return string.Join('|', Enum.GetNames(type).Select(Spelling.Kebab));
        if (type == typeof(int) || type == typeof(long))
            return "N";
        return type == typeof(Point) ? "X,Y[,Z]" : "VALUE";
    }
}
