namespace Metaheur.Cli;

/// <summary>A record's settings as command-line options, so that they are declared in one place.</summary>
internal sealed class SettingOptions
{
    private readonly List<(Setting Setting, Option Option)> options = [];

    public SettingOptions(Command command, IEnumerable<Setting> settings)
    {
        foreach (Setting setting in settings)
        {
            Option option =
                setting.Type == typeof(bool)
                    ? new Option<bool>("--" + setting.Key) { Arity = ArgumentArity.Zero }
                    : new Option<string>("--" + setting.Key) { HelpName = ValueName(setting.Type) };
            option.Description =
                setting.Declaration.Help + (setting.Value is null or false or "" ? "" : $" [default: {setting.Text}]");
            command.Options.Add(option);
            options.Add((setting, option));
        }
    }

    /// <summary>The settings that the user gave, as text.</summary>
    public IEnumerable<(string Key, string Value)> Given(ParseResult parsed) =>
        from pair in options
        let result = parsed.GetResult(pair.Option)
        where result is { Implicit: false }
        select (pair.Setting.Key, result.Tokens.Count == 0 ? "true" : result.Tokens[^1].Value);

    public T Apply<T>(T record, ParseResult parsed, Catalog catalog)
        where T : notnull =>
        Given(parsed).Aggregate(record, (built, given) => Setting.Apply(built, given.Key, given.Value, catalog));

    private static string ValueName(Type type) =>
        type.IsEnum ? string.Join('|', Enum.GetNames(type).Select(Spelling.Kebab))
        : type == typeof(int) || type == typeof(long) ? "N"
        : type == typeof(Point) ? "X,Y[,Z]"
        : "VALUE";
}
