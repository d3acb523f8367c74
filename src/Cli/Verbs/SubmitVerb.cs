namespace Metaheur.Cli;

internal sealed class SubmitVerb : Verb
{
    /// <summary>A guard against a mistyped count. A cluster's own limit on job arrays may be lower.</summary>
    private const int MostShards = 10_000;

    private readonly Argument<string> file;
    private readonly Argument<string[]> options;
    private readonly Option<string> shards;
    private readonly Option<string> folder;
    private readonly Option<string> throttle;
    private readonly Option<bool> redoOld;
    private readonly Option<bool> wait;
    private readonly Option<bool> dryRun;
    private readonly Func<ParseResult, string[]> plugins;

    public SubmitVerb()
        : base(
            "submit",
            "Run an experiment as a Slurm job array, and merge it. "
                + "Give the same command again to finish what is missing.",
            "bbob.toml --shards 32 -- --time=2:00:00 --cpus-per-task=8"
        )
    {
        file = Argument<string>("EXPERIMENT", "A TOML experiment file, on a file system that the nodes share");
        options = Argument<string[]>("SBATCH OPTIONS", "After --, options for both jobs", ArgumentArity.ZeroOrMore);
        shards = Option<string>("--shards", "N", "How many tasks share the runs");
        folder = Option<string>("--out", "DIR", "The folder for results; by default results/ and the file's name");
        throttle = Option<string>("--throttle", "N", "The most tasks that run at once, as Slurm's %N");
        redoOld = RedoOldOption();
        wait = Option<bool>("--wait", null, "Wait for the merge, and print the verdict");
        dryRun = Option<bool>("--dry-run", null, "Print the scripts and commands, and do nothing");
        plugins = PluginOption();
    }

    protected override ExitCode Execute(ParseResult parsed, Terminal terminal)
    {
        string path = parsed.GetRequiredValue(file);
        string[] sbatchOptions = SbatchOptions(parsed);
        int count = ShardCount(parsed, path);
        string target = AtomicFile.Target(parsed.GetValue(folder) ?? RunVerb.UsualFolder(path));
        var jobs = new SlurmJobs(OwnCommand(), Path.GetFullPath(path), target, count, RunOptions(parsed), sbatchOptions)
        {
            Throttle = Throttle(parsed),
        };
        if (jobs is { Throttle: not null, HasOwnArray: true })
            throw new InputException($"--array replaces --throttle; end its value with %{jobs.Throttle} instead");
        if (jobs.SizeWarning is { } warning)
            terminal.Say(warning);

        bool waits = parsed.GetValue(wait);
        if (!parsed.GetValue(dryRun))
            return Submit(jobs, waits, terminal);

        terminal.Out.Write($"# In {SlurmJobs.Words([jobs.ScriptFolder])}:\n");
        terminal.Out.Write($"# {SlurmJobs.Words(jobs.ArrayCommand)}\n{jobs.ArrayScript}\n");
        terminal.Out.Write(
            $"# {SlurmJobs.Words(jobs.MergeCommand(new SlurmJob("ARRAY_JOB"), waits))}\n{jobs.MergeScript}"
        );
        return ExitCode.Done;
    }

    /// <summary>The words that start this very build of the command, however it was started.</summary>
    private static string[] OwnCommand()
    {
        string assembly = typeof(SubmitVerb).Assembly.Location;
        return Path.GetFileNameWithoutExtension(Environment.ProcessPath) switch
        {
            "metaheur" => [Environment.ProcessPath!],
            "dotnet" => [Environment.ProcessPath!, assembly],
            _ => ["dotnet", assembly],
        };
    }

    private static ExitCode Submit(SlurmJobs jobs, bool waits, Terminal terminal)
    {
        jobs.WriteScripts();
        SlurmJob array = jobs.Submit(jobs.ArrayCommand, terminal.Interrupted).Job;
        terminal.Say($"Job {array} runs {jobs.Shards} shards; their logs are in {jobs.ScriptFolder}.");

        var (merge, code) = jobs.Submit(jobs.MergeCommand(array, waits), terminal.Interrupted);
        string log = Path.Combine(jobs.ScriptFolder, "merge.log");
        if (!waits)
            terminal.Say($"Job {merge} will then merge them into {jobs.Folder}.");
        else if (File.Exists(log))
            terminal.Print(File.ReadAllText(log).TrimEnd());
        return code == 0 ? ExitCode.Done : ExitCode.Failed;
    }

    private string[] RunOptions(ParseResult parsed)
    {
        List<string> words = [.. plugins(parsed).SelectMany(plugin => new[] { "--plugin", plugin })];
        if (parsed.GetValue(redoOld))
            words.Add(redoOld.Name);
        return [.. words];
    }

    private long? Throttle(ParseResult parsed)
    {
        if (parsed.GetValue(throttle) is not { } text)
            return null;
        long most = SettingText.WholeNumber(text, "--throttle", MostShards);
        return most >= 1 ? most : throw new InputException("--throttle must be at least 1");
    }

    /// <summary>The parser puts any unknown word among these, so those from before the -- are mistakes.</summary>
    private string[] SbatchOptions(ParseResult parsed)
    {
        string[] given = parsed.GetValue(options) ?? [];
        int afterSeparator = parsed.Tokens.SkipWhile(token => token.Value != "--").Skip(1).Count();
        if (given.Length > afterSeparator)
            throw new InputException($"submit has no option {given[0]}; options for sbatch go after --");
        return given;
    }

    /// <summary>This also checks the whole experiment, so that a mistake shows now and not in every task.</summary>
    private int ShardCount(ParseResult parsed, string path)
    {
        string text = parsed.GetValue(shards)
            ?? throw new InputException("say how many tasks to make, with --shards N");
        long count = SettingText.WholeNumber(text, "--shards");
        long most = Math.Min(Experiment.Load(path, plugins(parsed)).Plan().RunCount, MostShards);
        if (count < 1 || count > most)
            throw new InputException($"--shards must be from 1 to {most} for this experiment, not {count}");
        return (int)count;
    }
}
