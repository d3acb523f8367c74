using System.Buffers.Binary;
using System.Security.Cryptography;

namespace Metaheur.Runner;

/// <summary>Hashes that are the same in every process and release, unlike <see cref="object.GetHashCode"/>.</summary>
internal static class StableHash
{
    /// <summary>96 bits: short enough for a file's name, and long enough that no two keys meet by chance.</summary>
    private const int TextBytes = 12;

    /// <summary>As many as a double holds, so that spreadsheets and JSON readers keep a seed exactly.</summary>
    private const int NumberBits = 53;

    public static string Text(params object?[] parts) => OfBytes(Encode(parts));

    public static string OfBytes(ReadOnlySpan<byte> bytes) =>
        Convert.ToHexStringLower(SHA256.HashData(bytes), 0, TextBytes);

    public static ulong Number(params object?[] parts) =>
        BinaryPrimitives.ReadUInt64LittleEndian(SHA256.HashData(Encode(parts))) >> (64 - NumberBits);

    private static byte[] Encode(object?[] parts) => Encoding.UTF8.GetBytes(string.Concat(parts.Select(Delimited)));

    /// <summary>Each part gives its length, so that different lists of parts never make the same text.</summary>
    private static string Delimited(object? part) =>
        SettingText.Format(part) is { } text ? $"{text.Length}:{text}" : "-";
}
