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
    private const int EntrySize = 32;

    private readonly FileStream file;
    private readonly ConcurrentDictionary<Guid, Outcome> known = new();

    public Journal(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0);

        // A kill or a full disk may have cut the last entry short.
        file.SetLength(file.Length / EntrySize * EntrySize);
        for (
            Span<byte> entry = stackalloc byte[EntrySize];
            file.ReadAtLeast(entry, EntrySize, throwOnEndOfStream: false) == EntrySize;

        )
            known[new Guid(entry[..16])] = MemoryMarshal.Read<Outcome>(entry[16..]);
    }

    public static string PathOf(string folder, string pairing, int run) =>
        Path.Combine(folder, "journals", $"{pairing}-{run}.bin");

    public static void Discard(string folder, IEnumerable<RunRecord> stored)
    {
        foreach (RunRecord run in Directory.Exists(Path.Combine(folder, "journals")) ? stored : [])
            File.Delete(PathOf(folder, run.Pairing, run.Run));
    }

    public Outcome? Recall(ReadOnlySpan<double> x) => known.TryGetValue(KeyOf(x), out Outcome outcome) ? outcome : null;

    public void Remember(ReadOnlySpan<double> x, Outcome outcome)
    {
        byte[] entry = [.. KeyOf(x).ToByteArray(), .. Blobs.From([outcome])];
        lock (known)
            file.Write(entry);
    }

    public void Dispose() => file.Dispose();

    private static Guid KeyOf(ReadOnlySpan<double> x) => new(SHA256.HashData(MemoryMarshal.AsBytes(x)).AsSpan(0, 16));
}
