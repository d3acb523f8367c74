using System.ComponentModel;
using System.Diagnostics;

namespace Metaheur.Runner;

/// <summary>
/// An experiment as a Slurm job array, in which each task has a store of its own, and a merge that follows it.
/// </summary>
/// <param name="Tool">The command that starts Metaheur on a node.</param>
/// <param name="Experiment">The full path of the file.</param>
/// <param name="Folder">The full path of the results.</param>
/// <param name="Shards">How many tasks there are.</param>
/// <param name="RunOptions">What each task passes on to `run`.</param>
/// <param name="Options">The user's own, for sbatch.</param>
internal sealed record SlurmJobs(
    string[] Tool,
    string Experiment,
    string Folder,
    int Shards,
    string[] RunOptions,
    string[] Options
)
{
    /// <summary>The highest index of a task under Slurm's default MaxArraySize, 1001.</summary>
    private const int UsualMostTasks = 1000;

    private const string ArrayFile = "shards.sh";
    private const string MergeFile = "merge.sh";

    /// <summary>The most tasks that may run at once, if there is a limit.</summary>
    public long? Throttle { get; init; }

    /// <summary>Whether the user's own options say which tasks to submit, in place of the script.</summary>
    public bool HasOwnArray => OptionsWithoutArray().Count() < Options.Length;

    /// <summary>Null unless there are more shards than most clusters allow.</summary>
    public string? SizeWarning =>
        Shards > UsualMostTasks
            ? $"Slurm refuses more than {UsualMostTasks} shards unless its MaxArraySize was raised, which `scontrol "
                + "show config` tells. --throttle (%N) limits only how many run at once, so use fewer shards, each "
                + "with more cores: -- --cpus-per-task=N."
            : null;

    public string ScriptFolder => Path.Combine(Folder, "slurm");

    /// <summary>A task may be requeued, since a run resumes from its store.</summary>
    public string ArrayScript
    {
        get
        {
            string throttle = Throttle is null ? "" : $"%{Throttle}";
            string run = Words([.. Tool, "run", Experiment, .. RunOptions]);
            string shardFolder = Quoted(Path.Combine(Folder, "shard-")) + "\"$SLURM_ARRAY_TASK_ID\"";
            return $$"""
                #!/bin/sh
                #SBATCH --job-name=metaheur
                #SBATCH --array=1-{{Shards}}{{throttle}}
                #SBATCH --output=shard-%a.log
                #SBATCH --open-mode=append
                #SBATCH --requeue
                exec {{run}} \
                  --shard "$SLURM_ARRAY_TASK_ID/{{Shards}}" --threads "${SLURM_CPUS_PER_TASK:-1}" --out {{shardFolder}}

                """;
        }
    }

    public string MergeScript =>
        $$"""
            #!/bin/sh
            #SBATCH --job-name=metaheur-merge
            #SBATCH --output=merge.log
            cd {{Quoted(Folder)}} || exit
            exec {{Words(Tool)}} merge $(seq -f shard-%.0f {{Shards}}) --out .

            """;

    public string[] ArrayCommand => ["sbatch", "--parsable", .. Options, ArrayFile];

    /// <summary>Words that a POSIX shell takes literally, whatever is in them.</summary>
    public static string Words(IEnumerable<string> words) => string.Join(' ', words.Select(Quoted));

    /// <summary>
    /// The merge runs however the tasks end, so that it can name those that did not finish. It must not be an array
    /// itself.
    /// </summary>
    public string[] MergeCommand(SlurmJob array, bool wait)
    {
        List<string> command = ["sbatch", "--parsable", .. OptionsWithoutArray(), $"--dependency=afterany:{array.Id}"];

        // An id means something only on its own cluster. Of two such options sbatch takes the later.
        if (array.Cluster is not null)
            command.Add($"--clusters={array.Cluster}");
        if (wait)
            command.Add("--wait");
        return [.. command, MergeFile];
    }

    public void WriteScripts()
    {
        AtomicFile.WriteText(Path.Combine(ScriptFolder, ArrayFile), ArrayScript);
        AtomicFile.WriteText(Path.Combine(ScriptFolder, MergeFile), MergeScript);
    }

    /// <summary>Runs sbatch, and returns the job and the exit code, which after --wait is the job's.</summary>
    public (SlurmJob Job, int Code) Submit(string[] command, CancellationToken cancellation)
    {
        using Process sbatch = StartSbatch(command);
        using CancellationTokenRegistration stop = cancellation.Register(sbatch.Kill);

        // Both streams are read at once, or sbatch could block on the one that is not.
        Task<string> errors = sbatch.StandardError.ReadToEndAsync(CancellationToken.None);
        string output = sbatch.StandardOutput.ReadToEnd();
        sbatch.WaitForExit();
        cancellation.ThrowIfCancellationRequested();

        if (SlurmJob.Parse(output) is { } job)
            return (job, sbatch.ExitCode);
        string reason = errors.Result.ReplaceLineEndings(" ").Trim();
        throw new InputException($"Slurm refused {command[^1]}: {reason}");
    }

    /// <summary>Nothing can be escaped between single quotes, so they are closed around a quote in the word.</summary>
    private static string Quoted(string word) => "'" + word.Replace("'", @"'\''", StringComparison.Ordinal) + "'";

    private Process StartSbatch(string[] command)
    {
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = ScriptFolder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new InputException(
                "sbatch is not on the PATH; submit from a Slurm login node, or use --dry-run to see the scripts",
                error
            );
        }
    }

    /// <summary>The option's value may be joined to it, as in -a1-4 and --array=1-4, or be the next word.</summary>
    private IEnumerable<string> OptionsWithoutArray()
    {
        for (int i = 0; i < Options.Length; i++)
        {
            string word = Options[i];
            bool isArrayOption =
                word.StartsWith("--array", StringComparison.Ordinal) || word.StartsWith("-a", StringComparison.Ordinal);
            bool isItsValue = i > 0 && Options[i - 1] is "-a" or "--array";
            if (!isArrayOption && !isItsValue)
                yield return word;
        }
    }
}
