using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Metaheur.Runner;

/// <summary>Connects to a store, also on a file system without locks, such as Lustre or NFS mounted so.</summary>
internal static class StoreConnection
{
    /// <summary>SQLite's way to lock by making a folder, results.db.lock, for as long as a transaction lasts.</summary>
    private const string LocksByFolder = "unix-dotfile";

    private const string NoLocks = "unix-none";

    public static SqliteConnection InMemory() => Open(":memory:", SqliteOpenMode.ReadWriteCreate, vfs: null);

    public static SqliteConnection ToFile(string path, bool mayCreate)
    {
        // Even a reader opens for writing where it may, so that it can roll back what a killed writer left.
        SqliteOpenMode mode = mayCreate ? SqliteOpenMode.ReadWriteCreate : SqliteOpenMode.ReadWrite;
        string file = Path.GetFullPath(path);
        SqliteConnection usual = Open(file, mode, vfs: null);

        // Unlike a command, this does not wait for a lock.
        int status = raw.sqlite3_exec(usual.Handle, "PRAGMA user_version");
        if (status is not (raw.SQLITE_BUSY or raw.SQLITE_IOERR))
            return usual;
        bool? hasLocks = HasLocks(Path.GetDirectoryName(file)!);
        if (hasLocks ?? status == raw.SQLITE_BUSY)
            return usual;
        usual.Dispose();
        return hasLocks is null ? Open(file, SqliteOpenMode.ReadOnly, NoLocks) : Open(file, mode, LocksByFolder);
    }

    /// <summary>The cause and remedy of an error in opening a store.</summary>
    public static InputException Explain(SqliteException error, string path)
    {
        string lockFolder = path + ".lock";
        string advice = (error.SqliteErrorCode, Directory.Exists(lockFolder)) switch
        {
            (raw.SQLITE_BUSY, true) => $" If no Metaheur is using it, one was killed: remove the folder {lockFolder}",
            (raw.SQLITE_BUSY, false) => " Another program is using it, or the file system has no locks; try a copy",
            (raw.SQLITE_READONLY, _) => " Copy the whole folder to where you may write",
            _ => "",
        };
        return new InputException($"{path}: cannot be opened as a store: {error.Message}{advice}", error);
    }

    private static SqliteConnection Open(string source, SqliteOpenMode mode, string? vfs)
    {
        SqliteLibrary.Require();
        var settings = new SqliteConnectionStringBuilder
        {
            DataSource = source,
            Mode = mode,
            Pooling = false,
            Vfs = vfs,
        };
        var connection = new SqliteConnection(settings.ToString());
        connection.Open();
        raw.sqlite3_exec(connection.Handle, "PRAGMA temp_store = MEMORY");
        return connection;
    }

    /// <summary>
    /// Null if the folder is read-only. It tries a file of its own, since closing the store's would release this
    /// process's locks on it.
    /// </summary>
    private static bool? HasLocks(string folder)
    {
        if (!OperatingSystem.IsLinux())
            return true;
        FileStream probe;
        try
        {
            probe = File.Create(Path.Combine(folder, $".{Guid.NewGuid()}"), bufferSize: 1, FileOptions.DeleteOnClose);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }

        try
        {
            using (probe)
                probe.Lock(0, 1);
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }
}
