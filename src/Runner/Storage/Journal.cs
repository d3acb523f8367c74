using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace Metaheur.Runner;

/// <summary>
/// The answers that an unfinished costly run has paid for, in an append-only file. A run is a pure function of its
/// inputs, so starting it again asks for the same points, and it catches up from here.
/// </summary>
internal sealed class Journal : IDisposable
{
    private const string FolderName = "journals";

    /// <summary>An entry starts with so many bytes of its point's hash.</summary>
    private const int KeySize = 16;

    /// <summary>The key, the value and the violation.</summary>
    private const int EntrySize = KeySize + (2 * sizeof(double));

    private readonly FileStream file;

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
            Earlier.Add((new Guid(entry[..KeySize]), MemoryMarshal.Read<Outcome>(entry[KeySize..])));
        }
    }

    /// <summary>What the file held when it was opened.</summary>
    public List<(Guid Key, Outcome Outcome)> Earlier { get; } = [];

    public static string PathOf(string folder, string name, int run) =>
        Path.Combine(folder, FolderName, $"{name}-{run}.bin");

    /// <summary>A Guid serves only as 16 bytes that can be compared.</summary>
    public static Guid KeyOf(ReadOnlySpan<double> x) =>
        new(SHA256.HashData(MemoryMarshal.AsBytes(x)).AsSpan(0, KeySize));

    public void Append(Guid key, Outcome outcome) => file.Write([.. key.ToByteArray(), .. Blobs.From([outcome])]);

    public void Dispose() => file.Dispose();
}
