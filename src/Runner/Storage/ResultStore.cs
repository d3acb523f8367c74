using System.Runtime.InteropServices;
using System.Text.Json;
using Microsoft.Data.Sqlite;

namespace Metaheur.Runner;

/// <summary>
/// An experiment folder's results.db: the experiment, its points and every run ever finished there.
/// Runs of earlier settings stay, but only those that the present experiment names are read.
/// </summary>
internal sealed class ResultStore : IDisposable
{
    public const string FileName = "results.db";

    private readonly SqliteConnection connection;
    private readonly FolderLock? writing;

    private ResultStore(string folder, FolderLock? writing)
    {
        (Folder, this.writing) = (folder, writing);
        string path = Path.Combine(folder, FileName);

        // Even a reader opens for writing where it may, so that it can roll back what a killed writer left.
        SqliteOpenMode mode = writing is null ? SqliteOpenMode.ReadWrite : SqliteOpenMode.ReadWriteCreate;
        connection = new SqliteConnection(
            new SqliteConnectionStringBuilder
            {
                DataSource = Path.GetFullPath(path),
                Mode = mode,
                Pooling = false,
            }.ToString()
        );
        try
        {
            connection.Open();
            StoreSchema.Prepare(connection, path, create: writing is not null);
        }
        catch (Exception error)
        {
            Dispose();
            if (error is SqliteException)
                throw new InputException($"{path}: cannot be opened as a store: {error.Message}", error);
            throw;
        }
    }

    public string Folder { get; }

    public static string ToolVersion => typeof(ResultStore).Assembly.GetName().Version!.ToString(3);

    /// <summary>Creates the store if need be, and keeps other writers out until disposed.</summary>
    public static ResultStore OpenToWrite(string folder) => new(folder, FolderLock.Acquire(folder));

    public static ResultStore OpenToRead(string folder) =>
        File.Exists(Path.Combine(folder, FileName))
            ? new ResultStore(folder, null)
            : throw new InputException($"{folder}: has no {FileName}; name the folder that `run` wrote");

    /// <summary>Loads the libraries that a store needs on another thread, which takes about as long as reading an experiment.</summary>
    public static void Preload() =>
        Task.Run(() =>
        {
            JsonSerializer.Serialize(
                new Experiment(StableHash.Text(), 0, 0, 0, 0, 0, [], [], "", "", []),
                StoreJson.Default.Experiment
            );
            using var scratch = new SqliteConnection("Data Source=:memory:");
            scratch.Open();
        });

    public static bool HasExperiment(string folder)
    {
        if (new FileInfo(Path.Combine(folder, FileName)) is not { Exists: true, Length: > 0 })
            return false;
        using ResultStore store = OpenToRead(folder);
        return store.Meta("experiment") is not null;
    }

    public string? Meta(string key) =>
        (string?)connection.Command("SELECT value FROM meta WHERE key = $1", key).Scalar();

    public void SetMeta(string key, string value) =>
        connection.Command("INSERT OR REPLACE INTO meta VALUES ($1, $2)", key, value).Execute();

    public Experiment ReadExperiment() =>
        JsonSerializer.Deserialize(
            Meta("experiment") ?? throw new InputException($"{Folder}: holds no experiment yet; run one first"),
            StoreJson.Default.Experiment
        )!;

    public PointSet ReadInput(string key) =>
        Blobs.ToPoints((byte[])connection.Command("SELECT points FROM inputs WHERE key = $1", key).Scalar()!);

    public Dictionary<string, PointSet> ReadInputs(Experiment experiment) =>
        experiment
            .Problems.Select(problem => problem.Input)
            .OfType<string>()
            .Distinct()
            .ToDictionary(key => key, ReadInput);

    /// <summary>How many stored runs of the present experiment are no part of another.</summary>
    public int RunsLeftOutBy(Experiment next) =>
        Meta("experiment") is null
            ? 0
            : ReadExperiment()
                .Pairings()
                .ExceptBy(next.Pairings().Select(pairing => pairing.Key), pairing => pairing.Key)
                .Sum(pairing => SuccessfulRuns(pairing).Count);

    /// <summary>Makes this the folder's present experiment.</summary>
    public void Begin(Experiment experiment, IReadOnlyDictionary<string, PointSet> inputs, Shard shard)
    {
        using SqliteTransaction transaction = connection.BeginTransaction();
        SetMeta("experiment", JsonSerializer.Serialize(experiment, StoreJson.Default.Experiment));
        SetMeta("shard", shard.ToString());
        SetMeta("tool", $"Metaheur {ToolVersion} on {RuntimeInformation.FrameworkDescription}");
        SetMeta(
            "machine",
            $"{RuntimeInformation.OSDescription}, {RuntimeInformation.ProcessArchitecture}, {Environment.ProcessorCount} cores"
        );
        foreach (var (key, points) in inputs)
            connection.Command("INSERT OR IGNORE INTO inputs VALUES ($1, $2)", key, Blobs.From(points)).Execute();
        transaction.Commit();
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

    public HashSet<int> SuccessfulRuns(Pairing pairing) =>
        [
            .. connection
                .Command("SELECT run FROM runs WHERE pairing = $1 AND failure IS NULL", pairing.Key)
                .Rows(row => row.GetInt32(0)),
        ];

    /// <summary>A pairing's stored runs up to a number, in order. Traces are the bulk of a store, so they are read only if asked for.</summary>
    public List<RunRecord> Runs(Pairing pairing, int upTo, bool withTraces = false) =>
        connection
            .Command(
                """
                SELECT run, seed, failure, best, evaluations, seconds, x, iif($3, trace, x''), control_points, max_error, rms_error, aic, shape
                FROM runs WHERE pairing = $1 AND run <= $2 ORDER BY run
                """,
                pairing.Key,
                upTo,
                withTraces
            )
            .Rows(row => new RunRecord(
                pairing.Key,
                row.GetInt32(0),
                (ulong)row.GetInt64(1),
                row[2] as string,
                row[3] as double?,
                row.GetInt64(4),
                row.GetDouble(5),
                Blobs.To<double>((byte[])row[6]),
                Blobs.To<Improvement>((byte[])row[7]),
                row.IsDBNull(8)
                    ? null
                    : new FitRecord(
                        row.GetInt32(8),
                        row.GetDouble(9),
                        row.GetDouble(10),
                        row.GetDouble(11),
                        row.GetString(12)
                    )
            ));

    public void Dispose()
    {
        connection.Dispose();
        writing?.Dispose();
    }
}
