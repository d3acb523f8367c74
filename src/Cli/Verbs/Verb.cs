namespace Metaheur.Cli;

/// <summary>One subcommand. It declares its arguments and options in its constructor.</summary>
internal abstract class Verb(string name, string summary, string example)
{
    protected Command Command { get; } = new(name, $"{summary}\nExample: metaheur {name} {example}");

    public Command ToCommand(Terminal terminal)
    {
        Command.SetAction(parsed => (int)Execute(parsed, terminal));
        return Command;
    }

    protected abstract ExitCode Execute(ParseResult parsed, Terminal terminal);

    protected Argument<T> Argument<T>(string label, string help, ArgumentArity? arity = null)
    {
        var argument = new Argument<T>(label) { Description = help };
        argument.Arity = arity ?? argument.Arity;
        Command.Arguments.Add(argument);
        return argument;
    }

    protected Option<T> Option<T>(string flag, string? valueName, string help, params string[] aliases)
    {
        var option = new Option<T>(flag, aliases) { Description = help, HelpName = valueName };
        Command.Options.Add(option);
        return option;
    }

    protected Argument<string> FolderArgument() => Argument<string>("DIR", "A folder of results");

    /// <summary>Declares --threads, and returns how to read it.</summary>
    protected Func<ParseResult, int> ThreadsOption()
    {
        Option<string> option = Option<string>(
            "--threads",
            "N",
            "Threads to use; by default one for each core. Results do not depend on it"
        );
        return parsed =>
            parsed.GetValue(option) is not { } text ? Environment.ProcessorCount
            : SettingText.WholeNumber(text, "--threads", 4096) is >= 1 and var count ? (int)count
            : throw new InputException("--threads must be at least 1");
    }

    /// <summary>Declares --plugin, and returns how to read it.</summary>
    protected Func<ParseResult, string[]> PluginOption()
    {
        Option<string[]> option = Option<string[]>(
            "--plugin",
            "DLL",
            "Load optimisers and problems from an assembly, which runs its code; repeatable"
        );
        return parsed =>
            [
                .. (parsed.GetValue(option) ?? []).Select(path =>
                    path.Length > 0 ? Path.GetFullPath(path) : throw new InputException("--plugin needs a file")
                ),
            ];
    }

    protected static IEnumerable<(string Key, string Value)> Assignments(string[]? pairs) =>
        (pairs ?? []).Select(pair =>
            pair.Split('=', 2) is [var key, var value]
                ? (key.Trim(), value.Trim())
                : throw new InputException($"--set takes KEY=VALUE, not '{pair}'")
        );
}
