using System.ComponentModel;
using System.Diagnostics;

namespace Metaheur.Runner;

/// <summary>An experiment as a Slurm job array, in which each task has a store of its own, and a merge that follows it.</summary>
/// <param name="Tool">The command that starts Metaheur on a node.</param>
/// <param name="Experiment">The full path of the file.</param>
/// <param name="Folder">The full path of the results.</param>
/// <param name="Shards">How many tasks there are.</param>
/// <param name="Plugins">Full paths.</param>
/// <param name="Options">The user's own, for sbatch.</param>
internal sealed record SlurmJobs(
    string[] Tool,
    string Experiment,
    string Folder,
    int Shards,
    string[] Plugins,
    string[] Options
)
{
    public string ScriptFolder => Path.Combine(Folder, "slurm");

    public string ArrayScript =>
        $$"""
            #!/bin/sh
            #SBATCH --job-name=metaheur
            #SBATCH --array=1-{{Shards}}
            #SBATCH --output=shard-%a.log
            #SBATCH --open-mode=append
            #SBATCH --requeue
            exec {{Words([
                .. Tool,
                "run",
                Experiment,
                .. Plugins.SelectMany(plugin => new[] { "--plugin", plugin }),
            ])}} \
              --shard "$SLURM_ARRAY_TASK_ID/{{Shards}}" --threads "${SLURM_CPUS_PER_TASK:-1}" --out {{Words([
                Path.Combine(Folder, "shard-"),
            ])}}"$SLURM_ARRAY_TASK_ID"

            """;

    public string MergeScript =>
        $$"""
            #!/bin/sh
            #SBATCH --job-name=metaheur-merge
            #SBATCH --output=merge.log
            cd {{Words([Folder])}} || exit
            exec {{Words(Tool)}} merge $(seq -f shard-%.0f {{Shards}}) --out .

            """;

    public string[] ArrayCommand => ["sbatch", "--parsable", .. Options, "shards.sh"];

    /// <summary>Words that a POSIX shell takes literally, whatever is in them.</summary>
    public static string Words(IEnumerable<string> words) =>
        string.Join(' ', words.Select(word => $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'"));

    /// <summary>The merge runs however the tasks end, so that it can name those that did not finish. It must not be an array itself.</summary>
    public string[] MergeCommand(string arrayJob, bool wait) =>
        [
            "sbatch",
            "--parsable",
            .. Options.Where((option, i) => !IsArrayOption(option) && !(i > 0 && Options[i - 1] is "-a" or "--array")),
            $"--dependency=afterany:{arrayJob}",
            .. wait ? ["--wait"] : Array.Empty<string>(),
            "merge.sh",
        ];

    public void WriteScripts()
    {
        AtomicFile.WriteText(Path.Combine(ScriptFolder, "shards.sh"), ArrayScript);
        AtomicFile.WriteText(Path.Combine(ScriptFolder, "merge.sh"), MergeScript);
    }

    /// <summary>Runs sbatch, and returns the job's id and the exit code, which after --wait is the job's.</summary>
    public (string Job, int Code) Submit(string[] command, CancellationToken cancellation)
    {
        try
        {
            using Process sbatch = Process.Start(
                new ProcessStartInfo(command[0], command[1..])
                {
                    WorkingDirectory = ScriptFolder,
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                }
            )!;
            using CancellationTokenRegistration stop = cancellation.Register(sbatch.Kill);
            Task<string> errors = sbatch.StandardError.ReadToEndAsync(CancellationToken.None);
            string job = sbatch.StandardOutput.ReadToEnd().Split(';')[0].Trim();
            sbatch.WaitForExit();
            cancellation.ThrowIfCancellationRequested();
            return job.Length > 0 && job.All(char.IsAsciiDigit)
                ? (job, sbatch.ExitCode)
                : throw new InputException(
                    $"Slurm refused {command[^1]}: {errors.Result.ReplaceLineEndings(" ").Trim()}"
                );
        }
        catch (Win32Exception error)
        {
            throw new InputException(
                "sbatch is not on the PATH; submit from a Slurm login node, or use --dry-run to see the scripts",
                error
            );
        }
    }

    private static bool IsArrayOption(string option) =>
        option.StartsWith("--array", StringComparison.Ordinal) || option.StartsWith("-a", StringComparison.Ordinal);
}
