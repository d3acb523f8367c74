using System.Text.Json.Serialization;
using Microsoft.Data.Sqlite;

namespace Metaheur.Runner;

/// <summary>
/// The format of results.db. A change raises <see cref="Version"/> and adds a migration from the one before.
/// </summary>
internal static class StoreSchema
{
    public const int Version = 1;

    /// <summary>"MHEU", which marks the file as ours.</summary>
    private const int ApplicationId = 0x4D484555;

    private const string Tables = """
        CREATE TABLE meta (key TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;
        CREATE TABLE inputs (key TEXT PRIMARY KEY, points BLOB NOT NULL) STRICT;
        CREATE TABLE runs (
            pairing TEXT NOT NULL, run INTEGER NOT NULL, seed INTEGER NOT NULL, failure TEXT, best REAL,
            evaluations INTEGER NOT NULL, seconds REAL NOT NULL, x BLOB NOT NULL,
            control_points INTEGER, max_error REAL, rms_error REAL, aic REAL, shape TEXT, trace BLOB NOT NULL,
            UNIQUE (pairing, run)) STRICT;
        """;

    /// <summary>
    /// Accepts a store of this version, and creates the tables in an empty file if asked. Anything else is refused
    /// before a byte is written.
    /// </summary>
    public static void Prepare(SqliteConnection connection, string path, bool create)
    {
        long Ask(string sql) => (long)connection.Command(sql).Scalar()!;

        long version = Ask("PRAGMA user_version");
        bool isEmpty = version == 0 && Ask("SELECT count(*) FROM sqlite_schema") == 0;
        if (isEmpty)
        {
            if (!create)
                throw new InputException($"{path}: holds no experiment yet; run one first");
            string marks = $"PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {Version};";
            connection.Command($"BEGIN; {Tables} {marks} COMMIT;").Execute();
        }
        else if (Ask("PRAGMA application_id") != ApplicationId)
        {
            throw new InputException($"{path}: is not a Metaheur store; choose another folder");
        }
        else if (version > Version)
        {
            throw new InputException(
                $"{path}: has format {version}, and this Metaheur reads up to {Version}; "
                    + "upgrade Metaheur. The file is unchanged"
            );
        }
    }
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, IgnoreReadOnlyProperties = true)]
[JsonSerializable(typeof(ExperimentPlan))]
internal sealed partial class StoreJson : JsonSerializerContext;
