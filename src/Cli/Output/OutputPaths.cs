namespace Metaheur.Cli;

/// <summary>
/// Finds out before the work, and not after, that its result could not be kept or would destroy something.
/// </summary>
internal static class OutputPaths
{
    public static void Check(IEnumerable<string> outputs, IEnumerable<string> inputs)
    {
        HashSet<string> taken = new(inputs.Select(AtomicFile.Target), AtomicFile.Paths);
        foreach (string path in outputs)
        {
            string target = AtomicFile.Target(path);
            bool isStore = Path.GetFileName(path).StartsWith(ResultStore.FileName, StringComparison.OrdinalIgnoreCase);
            if (isStore || taken.Contains(target))
            {
                throw new InputException(
                    $"{path}: is the input, a stored result or another output, and would be overwritten; "
                        + "choose another name"
                );
            }
            taken.Add(target);
            AtomicFile.CheckWritable(path);
        }
    }

    /// <summary>A folder's own files, and the points that its experiment was run on.</summary>
    public static IEnumerable<string> InputsOf(ResultStore store)
    {
        ExperimentPlan experiment = store.Plan;
        return experiment
            .Problems.Select(problem => problem.Settings.GetValueOrDefault("points"))
            .OfType<string>()
            .Distinct()
            .Select(points => Path.Combine(experiment.Folder, points))
            .Concat([
                Path.Combine(store.Folder, RunsCsv.FileName),
                Path.Combine(store.Folder, ExperimentReport.FileName),
            ]);
    }
}
