using System.Data.Common;

namespace Metaheur.Cli;

/// <summary>Parses a command line, runs its verb, and turns every error into a short message and an exit code.</summary>
internal static class Application
{
    public static int Run(string[] arguments, Terminal terminal)
    {
        try
        {
            var root = new RootCommand("Compares optimisers, and fits NURBS curves and surfaces to points.");
            foreach (Verb verb in Verbs())
                root.Subcommands.Add(verb.ToCommand(terminal));
            ParseResult parsed = root.Parse(
                arguments is [] ? ["--help"] : arguments,
                new ParserConfiguration { ResponseFileTokenReplacer = null }
            );
            RefuseMistakes(parsed);
            return parsed.Invoke(
                new InvocationConfiguration
                {
                    Output = terminal.Out,
                    Error = terminal.Error,
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = null,
                }
            );
        }
        catch (Exception error)
        {
            var (code, message) = error switch
            {
                InputException or UnauthorizedAccessException => (ExitCode.BadInput, error.Message),
                OperationCanceledException => (ExitCode.Interrupted, "interrupted"),
                SearchFailedException or IOException => (ExitCode.Failed, error.Message),
                DbException => (
                    ExitCode.Failed,
                    $"the store failed: {error.Message} Finished runs are kept; remove the cause and give the same command again"
                ),
                _ => (ExitCode.Failed, $"internal error; please report it: {error}"),
            };
            terminal.Say($"metaheur: {message}");
            return (int)code;
        }
    }

    private static Verb[] Verbs() =>
        [
            new InitVerb(),
            new RunVerb(),
            new CompareVerb(),
            new FitCurveVerb(),
            new FitSurfaceVerb(),
            new ReportVerb(),
            new ExportVerb(),
            new ReplayVerb(),
            new MergeVerb(),
            new SubmitVerb(),
            new ListVerb(),
            new CheckVerb(),
        ];

    private static void RefuseMistakes(ParseResult parsed)
    {
        if (parsed.Errors.Count == 0)
            return;
        Command command = parsed.CommandResult.Command;
        string[] options = [.. command.Options.Select(option => option.Name)];
        if (command is RootCommand && parsed.UnmatchedTokens is [var word, ..])
            throw Spelling.Unknown("command", word, command.Subcommands.Select(verb => verb.Name));
        if (
            parsed
                .Tokens.Select(token => token.Value)
                .FirstOrDefault(token =>
                    token.StartsWith("--", StringComparison.Ordinal) && !options.Contains(token)
                ) is
            { } typed
        )
            throw Spelling.Unknown("option", typed, options);
        throw new InputException(
            $"{parsed.Errors[0].Message} See `metaheur {(command is RootCommand ? "" : command.Name + " ")}--help`."
        );
    }
}
