using System.Reflection;
using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;

namespace Metaheur.Runner;

/// <summary>
/// Loads SQLite's native library. The bundled one needs a newer glibc than many clusters have, and there the system's
/// own stands in.
/// </summary>
internal static class SqliteLibrary
{
    private const string BundledName = "e_sqlite3";
    private const string SystemName = "libsqlite3.so.0";
    private const string Provider = "SQLitePCLRaw.provider.e_sqlite3";

    /// <summary>The first with STRICT tables.</summary>
    private static readonly Version Oldest = new(3, 37);

    private static readonly Lazy<string?> Fault = new(Load);

    /// <exception cref="InputException">There is no SQLite that will do.</exception>
    public static void Require()
    {
        if (Fault.Value is { } fault)
        {
            throw new InputException(
                $"{fault}\nPut a {SystemName} of version {Oldest} or later on LD_LIBRARY_PATH, from a module or conda, "
                    + "or run in a container"
            );
        }
    }

    /// <summary>Returns what went wrong, or null.</summary>
    private static string? Load()
    {
        if (!OperatingSystem.IsLinux())
            return null;
        Assembly provider = Assembly.Load(Provider);
        if (NativeLibrary.TryLoad(BundledName, provider, searchPath: null, out _))
            return null;

        const string Cause = "the bundled SQLite cannot be loaded, as happens with a glibc older than 2.34";
        if (!NativeLibrary.TryLoad(SystemName, out nint system))
            return $"{Cause}, and the system has none.";
        NativeLibrary.SetDllImportResolver(provider, (name, _, _) => name == BundledName ? system : nint.Zero);
        using var connection = new SqliteConnection();
        var version = Version.Parse(connection.ServerVersion);
        return version >= Oldest ? null : $"{Cause}, and the system's is only {version}.";
    }
}
