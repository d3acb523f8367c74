using System.Buffers.Binary;
using System.Security.Cryptography;

namespace Metaheur.Runner;

/// <summary>Hashes that are the same in every process and release, unlike <see cref="object.GetHashCode"/>.</summary>
internal static class StableHash
{
    public static string Text(params object?[] parts) => OfBytes(Encode(parts));

    public static string OfBytes(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes), 0, 12);

    /// <summary>It has 53 bits, which spreadsheets and JSON readers keep exactly.</summary>
    public static ulong Number(params object?[] parts) =>
        BinaryPrimitives.ReadUInt64LittleEndian(SHA256.HashData(Encode(parts))) >> 11;

    private static byte[] Encode(object?[] parts) =>
        Encoding.UTF8.GetBytes(
            string.Concat(parts.Select(part => SettingText.Format(part) is { } text ? $"{text.Length}:{text}" : "-"))
        );
}
