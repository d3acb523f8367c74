namespace Metaheur.Cli;

internal sealed class MergeVerb : Verb
{
    private readonly Argument<string[]> folders;
    private readonly Option<string> output;

    public MergeVerb()
        : base("merge", "Join the shards of an experiment, and write the report.", "shard-1 shard-2 --out results/all")
    {
        folders = Argument<string[]>("DIR", "The shards' folders", ArgumentArity.OneOrMore);
        output = Option<string>("--out", "DIR", "The folder to join them in");
    }

    protected override ExitCode Execute(ParseResult parsed, Terminal terminal)
    {
        string target = parsed.GetValue(output)
            ?? throw new InputException("say where to join the shards, with --out DIR");
        using Results results = Results.Merge(parsed.GetRequiredValue(folders), target, terminal.Say);
        ExitCode code = ResultsView.Publish(results, terminal);
        RunTroubles.Tell(results, terminal);
        if (results.LackingShards.Length == 0)
            return code;

        string lacking = string.Join(", ", results.LackingShards);
        terminal.Say(
            results.LackingShards.Length == 1
                ? $"Runs are missing from shard {lacking}; run it again, and then merge again."
                : $"Runs are missing from shards {lacking}; run them again, and then merge again."
        );
        return ExitCode.Failed;
    }
}
