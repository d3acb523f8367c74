namespace Metaheur.Cli;

internal sealed class ExportVerb : Verb
{
    private readonly Argument<string> folder;
    private readonly Option<string> format,
        output;

    public ExportVerb()
        : base(
            "export",
            "Write a folder's statistics as a table, or its traces for IOHanalyzer.",
            "results/quickstart --format latex -o table.tex"
        )
    {
        folder = FolderArgument();
        format = Option<string>("--format", "latex|csv|json|ioh", "What to write");
        output = Option<string>(
            "--output",
            "PATH",
            "The file, in place of standard output; for ioh the folder, by default DIR/ioh",
            "-o",
            "--out"
        );
    }

    protected override ExitCode Execute(ParseResult parsed, Terminal terminal)
    {
        Action<TextWriter, Analysis>? write = parsed.GetValue(format) switch
        {
            "latex" => LatexExport.Write,
            "csv" => SummaryExport.WriteCsv,
            "json" => SummaryExport.WriteJson,
            "ioh" => null,
            null => throw new InputException("say what to write: --format latex, csv, json or ioh"),
            var other => throw Spelling.Unknown("format", other, ["latex", "csv", "json", "ioh"]),
        };
        using ResultStore store = ResultStore.OpenToRead(parsed.GetRequiredValue(folder));
        string? path = parsed.GetValue(output) is not "-" and var given ? given : null;
        if (write is null)
        {
            IohExport.Write(path ??= Path.Combine(store.Folder, "ioh"), store);
            terminal.Say($"Zip {path} and upload it to IOHanalyzer.");
        }
        else if (path is null)
        {
            write(terminal.Out, new Analysis(store));
        }
        else
        {
            OutputPaths.Check([path], OutputPaths.InputsOf(store));
            AtomicFile.WriteText(path, writer => write(writer, new Analysis(store)));
        }

        return ExitCode.Done;
    }
}
