namespace Metaheur.Cli;

internal sealed class ReportVerb : Verb
{
    private readonly Argument<string> folder;

    public ReportVerb()
        : base(
            "report",
            "Print the verdict and write the report again, from a folder's store alone.",
            "results/quickstart"
        ) => folder = FolderArgument();

    protected override ExitCode Execute(ParseResult parsed, Terminal terminal)
    {
        using Results results = Results.Open(parsed.GetRequiredValue(folder));
        ExitCode code = ResultsView.Publish(results, terminal);
        RunTroubles.Tell(results, terminal);
        return code;
    }
}
