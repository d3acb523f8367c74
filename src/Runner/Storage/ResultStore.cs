using System.Runtime.InteropServices;
using System.Text.Json;
using Microsoft.Data.Sqlite;

namespace Metaheur.Runner;

/// <summary>
/// An experiment folder's results.db, or the same in memory: the plan, its points and every run ever finished there.
/// Runs of earlier settings stay, but only those that the present plan names are read.
/// </summary>
internal sealed class ResultStore : IDisposable
{
    public const string FileName = "results.db";

    /// <summary>SQLite's name for a database that has no file.</summary>
    private const string MemorySource = ":memory:";

    private readonly SqliteConnection connection;
    private readonly FolderLock? folderLock;
    private readonly string? folder;
    private ExperimentPlan? plan;

    private ResultStore(string? folder, FolderLock? folderLock)
    {
        this.folder = folder;
        this.folderLock = folderLock;
        bool mayCreate = IsInMemory || folderLock is not null;
        string path = IsInMemory ? MemorySource : Path.Combine(Folder, FileName);
        var settings = new SqliteConnectionStringBuilder
        {
            DataSource = IsInMemory ? path : Path.GetFullPath(path),

            // Even a reader opens for writing where it may, so that it can roll back what a killed writer left.
            Mode = mayCreate ? SqliteOpenMode.ReadWriteCreate : SqliteOpenMode.ReadWrite,
            Pooling = false,
        };
        connection = new SqliteConnection(settings.ToString());
        try
        {
            connection.Open();
            if (IsInMemory)
                connection.Command("PRAGMA temp_store = MEMORY").Execute();
            StoreSchema.Prepare(connection, path, mayCreate);
        }
        catch (Exception error)
        {
            Dispose();
            if (error is SqliteException)
                throw new InputException($"{path}: cannot be opened as a store: {error.Message}", error);
            throw;
        }
    }

    public static string ToolVersion => typeof(ResultStore).Assembly.GetName().Version!.ToString(3);

    public bool IsInMemory => folder is null;

    public string Folder => folder ?? throw new InvalidOperationException("A store in memory has no folder.");

    public bool HasPlan => Meta("experiment") is not null;

    /// <summary>It is read once, so what a reader sees stays whole if another process begins another plan.</summary>
    public ExperimentPlan Plan => plan ??= ReadPlan();

    /// <summary>The share of the plan that was last run here.</summary>
    public Shard Shard => Shard.Parse(Meta("shard")!);

    public static ResultStore InMemory() => new(null, null);

    /// <summary>Creates the store if need be, and keeps other writers out until it stops writing.</summary>
    public static ResultStore OpenToWrite(string folder) => new(folder, FolderLock.Acquire(folder));

    public static ResultStore OpenToRead(string folder) =>
        File.Exists(Path.Combine(folder, FileName))
            ? new ResultStore(folder, null)
            : throw new InputException($"{folder}: has no {FileName}; name the folder that `run` wrote");

    /// <summary>
    /// Loads the libraries that a store needs on another thread, which takes about as long as reading an experiment.
    /// </summary>
    public static void Preload() =>
        Task.Run(() =>
        {
            var empty = new ExperimentPlan(StableHash.Text(), 0, 0, 0, 0, 0, [], [], "", "", []);
            JsonSerializer.Serialize(empty, StoreJson.Default.ExperimentPlan);
            using var scratch = new SqliteConnection($"Data Source={MemorySource}");
            scratch.Open();
        });

    public static bool HasExperiment(string folder)
    {
        if (new FileInfo(Path.Combine(folder, FileName)) is not { Exists: true, Length: > 0 })
            return false;
        using ResultStore store = OpenToRead(folder);
        return store.HasPlan;
    }

    public string? Meta(string key) =>
        (string?)connection.Command("SELECT value FROM meta WHERE key = $1", key).Scalar();

    public void SetMeta(string key, string value) =>
        connection.Command("INSERT OR REPLACE INTO meta VALUES ($1, $2)", key, value).Execute();

    public PointSet ReadInput(string key) =>
        Blobs.ToPoints((byte[])connection.Command("SELECT points FROM inputs WHERE key = $1", key).Scalar()!);

    /// <summary>The points of the plan's problems, by their keys.</summary>
    public Dictionary<string, PointSet> ReadInputs() =>
        Plan.Problems.Select(problem => problem.Input).OfType<string>().Distinct().ToDictionary(key => key, ReadInput);

    /// <summary>How many stored runs of the present plan are no part of another.</summary>
    public int RunsLeftOutBy(ExperimentPlan next)
    {
        if (!HasPlan)
            return 0;
        IEnumerable<string> keptKeys = next.Pairings().Select(pairing => pairing.Key);
        return Plan.Pairings().ExceptBy(keptKeys, pairing => pairing.Key).Sum(pairing => SuccessfulRuns(pairing).Count);
    }

    /// <summary>Makes this the present plan.</summary>
    public void Begin(ExperimentPlan next, IReadOnlyDictionary<string, PointSet> inputs, Shard shard)
    {
        string system = $"{RuntimeInformation.OSDescription}, {RuntimeInformation.ProcessArchitecture}";
        using SqliteTransaction transaction = connection.BeginTransaction();
        SetMeta("experiment", JsonSerializer.Serialize(next, StoreJson.Default.ExperimentPlan));
        SetMeta("shard", shard.ToString());
        SetMeta("tool", $"Metaheur {ToolVersion} on {RuntimeInformation.FrameworkDescription}");
        SetMeta("machine", $"{system}, {Environment.ProcessorCount} cores");
        foreach (var (key, points) in inputs)
            connection.Command("INSERT OR IGNORE INTO inputs VALUES ($1, $2)", key, Blobs.From(points)).Execute();
        transaction.Commit();
        plan = next;
    }

    /// <summary>Commits runs together. A run replaces an earlier failure, and never an earlier success.</summary>
    public void Add(IEnumerable<RunRecord> runs)
    {
        using SqliteTransaction transaction = connection.BeginTransaction();
        using SqliteCommand insert = connection.Command(
            """
            INSERT OR REPLACE INTO runs SELECT $1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14
            WHERE NOT EXISTS (SELECT 1 FROM runs WHERE pairing = $1 AND run = $2 AND failure IS NULL)
            """
        );
        foreach (RunRecord run in runs)
        {
            insert.Bind(
                run.Pairing,
                run.Run,
                (long)run.Seed,
                run.Failure,
                run.Best,
                run.Evaluations,
                run.Seconds,
                Blobs.From(run.X),
                run.Fit?.ControlPoints,
                run.Fit?.MaxError,
                run.Fit?.RmsError,
                run.Fit?.Aic,
                run.Fit?.Shape,
                Blobs.From(run.Trace)
            );
            insert.ExecuteNonQuery();
        }

        transaction.Commit();
    }

    public HashSet<int> SuccessfulRuns(Pairing pairing)
    {
        const string Query = "SELECT run FROM runs WHERE pairing = $1 AND failure IS NULL";
        return [.. connection.Command(Query, pairing.Key).Rows(row => row.GetInt32(0))];
    }

    /// <summary>
    /// A pairing's stored runs up to a number, in order. Traces are the bulk of a store, so they are read only if
    /// asked for.
    /// </summary>
    public List<RunRecord> Runs(Pairing pairing, int upTo, bool withTraces = false)
    {
        const string Query = """
            SELECT run, seed, failure, best, evaluations, seconds, x, iif($3, trace, x''),
                control_points, max_error, rms_error, aic, shape
            FROM runs WHERE pairing = $1 AND run <= $2 ORDER BY run
            """;
        return connection.Command(Query, pairing.Key, upTo, withTraces).Rows(row => ReadRun(pairing.Key, row));
    }

    /// <summary>Lets other writers in. The store can still be read.</summary>
    public void StopWriting() => folderLock?.Dispose();

    public void Dispose()
    {
        connection.Dispose();
        folderLock?.Dispose();
    }

    private static RunRecord ReadRun(string pairing, SqliteDataReader row) =>
        new(
            pairing,
            Run: row.GetInt32(0),
            Seed: (ulong)row.GetInt64(1),
            Failure: row[2] as string,
            Best: row[3] as double?,
            Evaluations: row.GetInt64(4),
            Seconds: row.GetDouble(5),
            X: Blobs.To<double>((byte[])row[6]),
            Trace: Blobs.To<Improvement>((byte[])row[7]),
            Fit: row.IsDBNull(8) ? null : ReadFit(row)
        );

    private static FitRecord ReadFit(SqliteDataReader row) =>
        new(
            ControlPoints: row.GetInt32(8),
            MaxError: row.GetDouble(9),
            RmsError: row.GetDouble(10),
            Aic: row.GetDouble(11),
            Shape: row.GetString(12)
        );

    private ExperimentPlan ReadPlan()
    {
        string json = Meta("experiment")
            ?? throw new InputException($"{Folder}: holds no experiment yet; run one first");
        return JsonSerializer.Deserialize(json, StoreJson.Default.ExperimentPlan)!;
    }
}
