namespace Metaheur.Cli;

internal sealed class SubmitVerb : Verb
{
    private const int MostShards = 10_000;

    private readonly Argument<string> file;
    private readonly Argument<string[]> options;
    private readonly Option<string> shards,
        folder;
    private readonly Option<bool> wait,
        dryRun;
    private readonly Func<ParseResult, string[]> plugins;

    public SubmitVerb()
        : base(
            "submit",
            "Run an experiment as a Slurm job array, and merge it. Give the same command again to finish what is missing.",
            "bbob.toml --shards 32 -- --time=2:00:00 --cpus-per-task=8"
        )
    {
        file = Argument<string>("EXPERIMENT", "A TOML experiment file, on a file system that the nodes share");
        options = Argument<string[]>("SBATCH OPTIONS", "After --, options for both jobs", ArgumentArity.ZeroOrMore);
        shards = Option<string>("--shards", "N", "How many tasks share the runs");
        folder = Option<string>("--out", "DIR", "The folder for results; by default results/ and the file's name");
        wait = Option<bool>("--wait", null, "Wait for the merge, and print the verdict");
        dryRun = Option<bool>("--dry-run", null, "Print the scripts and commands, and do nothing");
        plugins = PluginOption();
    }

    private static string[] Tool =>
        Path.GetFileNameWithoutExtension(Environment.ProcessPath) switch
        {
            "metaheur" => [Environment.ProcessPath!],
            var host => [host == "dotnet" ? Environment.ProcessPath! : "dotnet", typeof(SubmitVerb).Assembly.Location],
        };

    protected override ExitCode Execute(ParseResult parsed, Terminal terminal)
    {
        (string path, string[] extra) = (parsed.GetRequiredValue(file), parsed.GetValue(options) ?? []);
        if (extra.Length > parsed.Tokens.SkipWhile(token => token.Value != "--").Skip(1).Count())
            throw new InputException($"submit has no option {extra[0]}; options for sbatch go after --");
        long count = SettingText.WholeNumber(
            parsed.GetValue(shards) ?? throw new InputException("say how many tasks to make, with --shards N"),
            "--shards"
        );
        long most = Math.Min(Experiment.Load(path, plugins(parsed)).Plan().RunCount, MostShards);
        if (count < 1 || count > most)
            throw new InputException($"--shards must be from 1 to {most} for this experiment, not {count}");
        var jobs = new SlurmJobs(
            Tool,
            Path.GetFullPath(path),
            AtomicFile.Target(parsed.GetValue(folder) ?? RunVerb.UsualFolder(path)),
            (int)count,
            plugins(parsed),
            extra
        );
        if (parsed.GetValue(dryRun))
        {
            terminal.Out.Write(
                $"# In {SlurmJobs.Words([jobs.ScriptFolder])}:\n# {SlurmJobs.Words(jobs.ArrayCommand)}\n{jobs.ArrayScript}\n# {SlurmJobs.Words(jobs.MergeCommand("ARRAY_JOB", parsed.GetValue(wait)))}\n{jobs.MergeScript}"
            );
            return ExitCode.Done;
        }

        jobs.WriteScripts();
        string array = jobs.Submit(jobs.ArrayCommand, terminal.Interrupted).Job;
        terminal.Say($"Job {array} runs {count} shards; their logs are in {jobs.ScriptFolder}.");
        var (merge, code) = jobs.Submit(jobs.MergeCommand(array, parsed.GetValue(wait)), terminal.Interrupted);
        if (!parsed.GetValue(wait))
            terminal.Say($"Job {merge} will then merge them into {jobs.Folder}.");
        else if (Path.Combine(jobs.ScriptFolder, "merge.log") is var log && File.Exists(log))
            terminal.Print(File.ReadAllText(log).TrimEnd());
        return code == 0 ? ExitCode.Done : ExitCode.Failed;
    }
}
