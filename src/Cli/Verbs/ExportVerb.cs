namespace Metaheur.Cli;

internal sealed class ExportVerb : Verb
{
    private readonly Argument<string> folder;
    private readonly Option<string> format;
    private readonly Option<string> output;

    public ExportVerb()
        : base(
            "export",
            "Write a folder's statistics as a table, its traces for IOHanalyzer, or its costly evaluations.",
            "results/quickstart --format latex -o table.tex"
        )
    {
        folder = FolderArgument();
        format = Option<string>("--format", "latex|csv|json|ioh|evaluations", "What to write");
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
        ExportFormat chosen = FormatNamed(parsed.GetValue(format));
        using Results results = Results.Open(parsed.GetRequiredValue(folder));
        string? path = parsed.GetValue(output) == "-" ? null : parsed.GetValue(output);
        if (chosen == ExportFormat.Ioh)
        {
            path ??= Path.Combine(results.Folder!, "ioh");
            results.Export(chosen, path);
            terminal.Say($"Zip {path} and upload it to IOHanalyzer.");
        }
        else if (path is null)
        {
            results.Export(chosen, terminal.Out);
        }
        else
        {
            OutputPaths.Check([path], OutputPaths.InputsOf(results.Store));
            results.Export(chosen, path);
        }

        int leftOut = chosen == ExportFormat.Evaluations ? EvaluationsExport.RunsLeftOut(results.Store) : 0;
        if (leftOut > 0)
            terminal.Say(
                $"{leftOut} runs kept no evaluations: their problem is not costly, or an older build made them."
            );
        return ExitCode.Done;
    }

    private static ExportFormat FormatNamed(string? name) =>
        name switch
        {
            "latex" => ExportFormat.Latex,
            "csv" => ExportFormat.Csv,
            "json" => ExportFormat.Json,
            "ioh" => ExportFormat.Ioh,
            "evaluations" => ExportFormat.Evaluations,
            null => throw new InputException("say what to write: --format latex, csv, json, ioh or evaluations"),
            _ => throw Spelling.Unknown("format", name, ["latex", "csv", "json", "ioh", "evaluations"]),
        };
}
