namespace Metaheur.Runner;

/// <summary>Joins the stores of shards. Doing it again, or with a shard twice, changes nothing.</summary>
internal static class Merger
{
    /// <summary>Refuses stores of different experiments, before anything is written. Returns the experiment.</summary>
    public static Experiment RequireSame(IReadOnlyList<ResultStore> stores)
    {
        Experiment first = stores[0].ReadExperiment();
        HashSet<string> keys = [.. first.Pairings().Select(pairing => pairing.Key)];
        foreach (ResultStore other in stores.Skip(1))
        {
            if (
                other.ReadExperiment() is var experiment
                && (
                    experiment.Runs != first.Runs
                    || !keys.SetEquals(experiment.Pairings().Select(pairing => pairing.Key))
                )
            )
                throw new InputException(
                    $"{other.Folder}: holds another experiment than {stores[0].Folder}, in its settings, data, seed or runs; merge only shards of one file"
                );
        }

        return first;
    }

    /// <summary>Returns the shards that still lack runs.</summary>
    public static Shard[] Merge(IReadOnlyList<ResultStore> sources, ResultStore target)
    {
        Experiment experiment = RequireSame(target.Meta("experiment") is null ? sources : [.. sources, target]);
        int shards = sources.Max(source => Shard.Parse(source.Meta("shard")!).Count);
        string[] machines = [.. sources.Select(source => source.Meta("machine")!).Distinct()],
            tools = [.. sources.Select(source => source.Meta("tool")!).Distinct()];
        target.Begin(experiment, sources[0].ReadInputs(experiment), Shard.Whole);
        target.SetMeta("machine", string.Join("; ", machines));
        target.SetMeta("tool", string.Join("; ", tools));
        foreach (ResultStore source in sources)
        {
            foreach (
                RunRecord[] batch in experiment
                    .Pairings()
                    .SelectMany(pairing => source.Runs(pairing, experiment.Runs, withTraces: true))
                    .Chunk(2000)
            )
                target.Add(batch);
        }

        return
        [
            .. (
                from item in experiment.Pairings().Index()
                from run in Enumerable
                    .Range(1, experiment.Runs)
                    .Except(target.Runs(item.Item, experiment.Runs).Select(record => record.Run))
                select Shard.Of(item.Index, run, experiment.Runs, shards)
            )
                .Distinct()
                .OrderBy(shard => shard.Index),
        ];
    }
}
