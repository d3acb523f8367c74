namespace Metaheur.Cli;

internal sealed class RunVerb : Verb
{
    private readonly Argument<string> file;
    private readonly Option<string> folder,
        shard;
    private readonly Func<ParseResult, int> threads;
    private readonly Func<ParseResult, string[]> plugins;

    public RunVerb()
        : base("run", "Run what an experiment's folder lacks, and print the ranking.", "experiments/quickstart.toml")
    {
        file = Argument<string>("EXPERIMENT", "A TOML experiment file");
        folder = Option<string>("--out", "DIR", "The folder for results; by default results/ and the file's name");
        (threads, plugins) = (ThreadsOption(), PluginOption());
        shard = Option<string>("--shard", "I/N", "Run only the I-th of N equal shares, counting from 1");
    }

    public static string UsualFolder(string experiment) =>
        Path.Combine("results", Path.GetFileNameWithoutExtension(experiment));

    /// <summary>Runs an experiment into an open store, writes the folder's files and prints the results.</summary>
    public static ExitCode Run(Workbench bench, ResultStore store, Shard shard, int threads, Terminal terminal)
    {
        Array.ForEach(bench.Remarks, remark => terminal.Say($"Read {remark}."));
        if (store.RunsLeftOutBy(bench.Experiment) is > 0 and var earlier)
            terminal.Say(
                $"{store.Folder} has {earlier} runs of other settings or data. They leave the report but stay in the store, and return if their experiment is run again."
            );
        var runner = new ExperimentRunner(bench, store, shard, threads);
        try
        {
            terminal.WithProgress(bench.Experiment.Name, show =>
                runner.Run(
                    progress => show(progress.Done, progress.Total, $"{progress.Done} of {progress.Total} runs"),
                    terminal.Interrupted
                )
            );
        }
        catch (OperationCanceledException)
        {
            terminal.Say($"Interrupted. Finished runs are kept in {store.Folder}; the same command does the rest.");
            return ExitCode.Interrupted;
        }
        return ResultsView.Publish(store, terminal);
    }

    protected override ExitCode Execute(ParseResult parsed, Terminal terminal)
    {
        ResultStore.Preload();
        string path = parsed.GetRequiredValue(file);
        Shard share = parsed.GetValue(shard) is { } text ? Shard.Parse(text) : Shard.Whole;
        int threadCount = threads(parsed);
        Workbench bench = ExperimentReader.Load(path, plugins(parsed));
        string usual = Path.Combine(UsualFolder(path), share.Count > 1 ? $"shard-{share.Index}" : "");
        using ResultStore store = ResultStore.OpenToWrite(parsed.GetValue(folder) ?? usual);
        return Run(bench, store, share, threadCount, terminal);
    }
}
