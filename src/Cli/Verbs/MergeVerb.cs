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
        string[] all = parsed.GetRequiredValue(folders);

        // A task that was cancelled early has no store yet, which must not hold up the others.
        string[] present = all.Where(ResultStore.HasExperiment).DefaultIfEmpty(all[0]).ToArray();
        List<ResultStore> sources = [];
        try
        {
            sources.AddRange(present.DistinctBy(Path.GetFullPath).Select(ResultStore.OpenToRead));
            Merger.RequireSame(sources);
            foreach (string absent in all.Except(present))
                terminal.Say($"{absent} has no results, and is left out.");
            using ResultStore store = ResultStore.OpenToWrite(target);
            Shard[] lacking = Merger.Merge(sources, store);
            ExitCode code = ResultsView.Publish(store, terminal);
            if (lacking.Length == 0)
                return code;
            terminal.Say(
                $"Runs are missing from {(lacking.Length == 1 ? "shard" : "shards")} {string.Join(", ", lacking)}; run {(lacking.Length == 1 ? "it" : "them")} again, and then merge again."
            );
            return ExitCode.Failed;
        }
        finally
        {
            sources.ForEach(source => source.Dispose());
        }
    }
}
