namespace Metaheur.Runner;

/// <summary>Where and how an experiment runs. None of this changes the result of a run.</summary>
public sealed record RunOptions
{
    /// <summary>The same limit as the command's --threads.</summary>
    private const int MostThreads = 4096;

    /// <summary>
    /// The folder that keeps the runs, so that a later call computes only what is new. Null keeps them in memory,
    /// and touches no disk.
    /// </summary>
    public string? Folder { get; init; }

    /// <summary>How many threads to use. By default one for each core; 1 suits an objective with state.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Which of <see cref="ShardCount"/> equal shares of the runs to make, counting from 1.</summary>
    public int Shard { get; init; } = 1;

    /// <summary>How many processes share the runs. <see cref="Results.Merge"/> joins their folders.</summary>
    public int ShardCount { get; init; } = 1;

    /// <summary>
    /// Whether to replace the folder's runs that another build made, of Metaheur or of a plug-in's libraries. By
    /// default they are kept, and <see cref="Log"/> is told.
    /// </summary>
    public bool RedoOld { get; init; }

    /// <summary>Told before the first run and whenever runs have been stored, on the calling thread.</summary>
    public IProgress<RunProgress>? Progress { get; init; }

    /// <summary>Given sentences for the user, such as what was read from a file, on the calling thread.</summary>
    public Action<string>? Log { get; init; }

    /// <summary>Called once no other process can write to the folder, so that files may be put in it.</summary>
    internal Action? FolderLocked { get; init; }

    internal Shard Share => new(Shard, ShardCount);

    internal void Check()
    {
        if (Threads is < 1 or > MostThreads)
            throw new InputException($"threads must be from 1 to {MostThreads}, not {Threads}");
        if (Shard < 1 || Shard > ShardCount)
            throw new InputException($"the shard must be from 1 to the shard count, {ShardCount}, not {Shard}");
    }
}

/// <summary>How far an experiment has come. Runs that its folder already held are not counted.</summary>
public sealed class RunProgress
{
    internal RunProgress(long done, long total)
    {
        Done = done;
        Total = total;
    }

    /// <summary>How many runs have finished and been stored.</summary>
    public long Done { get; }

    /// <summary>How many runs there were to make.</summary>
    public long Total { get; }

    /// <summary>Such as "3 of 50 runs".</summary>
    public override string ToString() => $"{Done} of {Total} runs";
}
