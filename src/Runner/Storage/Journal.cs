using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace Metaheur.Runner;

/// <summary>
/// The evaluations of an unfinished costly run, in an append-only file. A run is a pure function of its inputs,
/// so starting it again asks for the same points, and it catches up from here.
/// </summary>
internal sealed class Journal : IJournal, IDisposable
{
    private const string FolderName = "journals";

    /// <summary>An entry starts with so many bytes of its point's hash.</summary>
    private const int KeySize = 16;

    /// <summary>The key, the value and the violation.</summary>
    private const int EntrySize = KeySize + (2 * sizeof(double));

    private readonly FileStream file;
    private readonly Lock writing = new();
    private readonly ConcurrentDictionary<Guid, Outcome> known = new();

    public Journal(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);

        // Without a buffer, an entry survives a kill as soon as it is written.
        file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0);

        // A kill or a full disk may have cut the last entry short.
        long entries = file.Length / EntrySize;
        file.SetLength(entries * EntrySize);

        Span<byte> entry = stackalloc byte[EntrySize];
        for (long i = 0; i < entries; i++)
        {
            file.ReadExactly(entry);
            known[new Guid(entry[..KeySize])] = MemoryMarshal.Read<Outcome>(entry[KeySize..]);
        }
    }

    public static string PathOf(string folder, string pairing, int run) =>
        Path.Combine(folder, FolderName, $"{pairing}-{run}.bin");

    /// <summary>Deletes the journals of runs that have been stored.</summary>
    public static void Discard(string folder, IEnumerable<RunRecord> stored)
    {
        if (!Directory.Exists(Path.Combine(folder, FolderName)))
            return;
        foreach (RunRecord run in stored)
            File.Delete(PathOf(folder, run.Pairing, run.Run));
    }

    public Outcome? Recall(ReadOnlySpan<double> x) => known.TryGetValue(KeyOf(x), out Outcome outcome) ? outcome : null;

    public void Remember(ReadOnlySpan<double> x, Outcome outcome)
    {
        byte[] entry = [.. KeyOf(x).ToByteArray(), .. Blobs.From([outcome])];
        lock (writing)
            file.Write(entry);
    }

    public void Dispose() => file.Dispose();

    /// <summary>A Guid serves only as 16 bytes that can be compared.</summary>
    private static Guid KeyOf(ReadOnlySpan<double> x) =>
        new(SHA256.HashData(MemoryMarshal.AsBytes(x)).AsSpan(0, KeySize));
}
