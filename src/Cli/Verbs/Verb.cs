namespace Metaheur.Cli;

/// <summary>One subcommand. It declares its arguments and options in its constructor.</summary>
internal abstract class Verb(string name, string summary, string example)
{
    /// <summary>More threads than this are taken for a mistake.</summary>
    private const int MostThreads = 4096;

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

    protected Option<bool> RedoOldOption() =>
        Option<bool>(
            "--redo-old",
            null,
            "Replace the runs that another build of Metaheur or of a plug-in's libraries made"
        );

    /// <summary>Declares --threads, and returns how to read it.</summary>
    protected Func<ParseResult, int> ThreadsOption()
    {
        Option<string> option = Option<string>(
            "--threads",
            "N",
            "Threads to use; by default one for each core. Results do not depend on it"
        );
        return parsed => ThreadCount(parsed.GetValue(option));
    }

    /// <summary>Declares --plugin, and returns how to read it.</summary>
    protected Func<ParseResult, string[]> PluginOption()
    {
        Option<string[]> option = Option<string[]>(
            "--plugin",
            "DLL",
            "Load optimisers and problems from an assembly, which runs its code; repeatable"
        );
        return parsed => Array.ConvertAll(parsed.GetValue(option) ?? [], PluginPath);
    }

    protected static IEnumerable<(string Key, string Value)> Assignments(string[]? pairs) =>
        (pairs ?? []).Select(Assignment);

    private static (string Key, string Value) Assignment(string pair)
    {
        string[] sides = pair.Split('=', 2, StringSplitOptions.TrimEntries);
        if (sides.Length != 2)
            throw new InputException($"--set takes KEY=VALUE, not '{pair}'");
        return (sides[0], sides[1]);
    }

    private static int ThreadCount(string? text)
    {
        if (text is null)
            return Environment.ProcessorCount;
        long count = SettingText.WholeNumber(text, "--threads", MostThreads);
        if (count < 1)
            throw new InputException("--threads must be at least 1");
        return (int)count;
    }

    private static string PluginPath(string path) =>
        path.Length > 0 ? Path.GetFullPath(path) : throw new InputException("--plugin needs a file");
}
