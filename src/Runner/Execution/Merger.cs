namespace Metaheur.Runner;

/// <summary>Joins the stores of shards. Doing it again, or with a shard twice, changes nothing.</summary>
internal static class Merger
{
    /// <summary>Empirical: many enough to share the cost of a commit, and few enough to keep memory flat.</summary>
    private const int RunsPerCommit = 2000;

    /// <summary>Returns the shards that still lack runs.</summary>
    public static Shard[] Merge(string[] folders, string targetFolder, Action<string>? log)
    {
        if (folders.Length == 0)
            throw new InputException("there are no shards to merge; name their folders");

        // A task that was cancelled early has no store yet, which must not hold up the others.
        // If none has one, opening the first gives the error.
        string[] present = [.. folders.Where(ResultStore.HasExperiment).DefaultIfEmpty(folders[0])];
        List<ResultStore> sources = [];
        try
        {
            foreach (string folder in present.DistinctBy(Path.GetFullPath))
                sources.Add(ResultStore.OpenToRead(folder));
            ExperimentPlan plan = sources[0].Plan;
            foreach (ResultStore other in sources.Skip(1))
                RequireSameExperiment(sources[0], other);
            foreach (string absent in folders.Except(present))
                log?.Invoke($"{absent} has no results, and is left out.");

            using ResultStore target = ResultStore.OpenToWrite(targetFolder);
            if (target.HasPlan)
                RequireSameExperiment(sources[0], target);
            int shardCount = sources.Max(source => source.Shard.Count);
            Copy(plan, sources, target, log);
            return LackingShards(target, shardCount);
        }
        finally
        {
            sources.ForEach(source => source.Dispose());
        }
    }

    private static void RequireSameExperiment(ResultStore first, ResultStore other)
    {
        HashSet<string> keys = [.. first.Plan.Pairings().Select(pairing => pairing.Key)];
        if (other.Plan.Runs != first.Plan.Runs || !keys.SetEquals(other.Plan.Pairings().Select(pairing => pairing.Key)))
        {
            string remedy = BuildsIn(first).SetEquals(BuildsIn(other))
                ? "merge only shards of one file"
                : "merge only shards of one file. They were made by different builds, which may generate different "
                    + "points from one file: if so, run each shard with --redo-old";
            throw new InputException(
                $"{other.Folder}: holds another experiment than {first.Folder}, in its settings, data, seed or runs; "
                    + remedy
            );
        }
    }

    private static HashSet<string> BuildsIn(ResultStore store) =>
        [
            .. store
                .Plan.Pairings()
                .SelectMany(pairing => store.Makers(pairing, store.Plan.Runs))
                .Select(maker => maker.Build),
        ];

    private static void Copy(ExperimentPlan plan, List<ResultStore> sources, ResultStore target, Action<string>? log)
    {
        target.Begin(plan, sources[0].ReadInputs(), Shard.Whole, log);

        // The target may be one of the sources, and cannot commit while it is being read.
        string targetFile = AtomicFile.Target(Path.Combine(target.Folder, ResultStore.FileName));
        foreach (ResultStore source in sources)
        {
            if (AtomicFile.Target(Path.Combine(source.Folder, ResultStore.FileName)) == targetFile)
                continue;
            IEnumerable<RunAttempt> runs =
                from pairing in plan.Pairings()
                let stored = target.SuccessfulRuns(pairing)
                from run in source.Runs(pairing, plan.Runs, withTraces: true)
                where !stored.TryGetValue(run.Run, out Maker? maker) || Supersedes(run.Maker, maker)
                select new RunAttempt(run, run.Log is { } id ? source.Logs.Find(id) : null);
            foreach (RunAttempt[] batch in runs.Chunk(RunsPerCommit))
                target.Add(batch);
        }
    }

    /// <summary>A success is replaced only by a run that another build made later, as after --redo-old.</summary>
    private static bool Supersedes(Maker incoming, Maker stored) =>
        !incoming.HasSameCodeAs(stored) && string.CompareOrdinal(incoming.Started, stored.Started) > 0;

    private static Shard[] LackingShards(ResultStore store, int shardCount)
    {
        ExperimentPlan plan = store.Plan;
        HashSet<Shard> lacking = [];
        foreach (var (index, pairing) in plan.Pairings().Index())
        {
            IEnumerable<int> stored = store.Runs(pairing, plan.Runs).Select(record => record.Run);
            foreach (int run in Enumerable.Range(1, plan.Runs).Except(stored))
                lacking.Add(Shard.Of(index, run, plan.Runs, shardCount));
        }

        return [.. lacking.OrderBy(shard => shard.Index)];
    }
}
