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
            foreach (string folder in present.DistinctBy(Path.GetFullPath, AtomicFile.Paths))
                sources.Add(ResultStore.OpenToRead(folder));
            ExperimentPlan plan = sources[0].Plan;
            foreach (ResultStore other in sources.Skip(1))
                RequireSameExperiment(sources[0], other);
            foreach (string absent in folders.Except(present))
                log?.Invoke($"{absent} has no results, and is left out.");

            using ResultStore target = ResultStore.OpenToWrite(targetFolder);
            if (target.HasPlan && !IsEarlierMergeOf(sources[0], target))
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
            string builds = HaveOtherBuilds(first, other)
                ? ". Different builds made them, which may generate other points from one file: "
                    + "if so, run each shard with --redo-old"
                : "";
            throw new InputException(
                $"{other.Folder}: holds another experiment than {first.Folder}, in its settings, data, seed or runs; "
                    + $"merge only shards of one file{builds}"
            );
        }
    }

    /// <summary>
    /// Shards that were redone may have other generated points, and so other keys, than their last merge.
    /// </summary>
    private static bool IsEarlierMergeOf(ResultStore shard, ResultStore target)
    {
        static IEnumerable<string> NotGenerated(ExperimentPlan plan) =>
            plan.Problems.Where(entry => !entry.Settings.ContainsKey("shape")).Select(entry => entry.Fingerprint);

        bool isSameFile = shard.Plan.Toml.Length > 0 && shard.Plan.Toml == target.Plan.Toml;
        bool hasSameData = NotGenerated(shard.Plan).SequenceEqual(NotGenerated(target.Plan));
        return isSameFile && hasSameData && HaveOtherBuilds(shard, target);
    }

    private static bool HaveOtherBuilds(ResultStore first, ResultStore other)
    {
        HashSet<string> ofFirst = BuildsIn(first);
        HashSet<string> ofOther = BuildsIn(other);
        return ofFirst.Count > 0 && ofOther.Count > 0 && !ofFirst.SetEquals(ofOther);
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

        // The target may be one of the sources, and has its own runs already.
        static string FileOf(ResultStore store) => AtomicFile.Target(Path.Combine(store.Folder, ResultStore.FileName));
        foreach (ResultStore source in sources)
        {
            if (AtomicFile.Paths.Equals(FileOf(source), FileOf(target)))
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
