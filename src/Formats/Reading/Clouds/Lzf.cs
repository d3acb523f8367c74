namespace Metaheur.Formats;

/// <summary>Lehmann's LZF: runs of literal bytes, and references back into what has been unpacked.</summary>
internal static class Lzf
{
    /// <summary>Three bytes stand for at most 264.</summary>
    public const int BestRatio = 88;

    /// <summary>Reads the packed and unpacked sizes, and then the data.</summary>
    public static byte[] Unpack(Stream stream, long expected)
    {
        using var reader = new BinaryReader(stream, Encoding.ASCII, leaveOpen: true);
        long packedSize = reader.ReadUInt32(),
            size = reader.ReadUInt32();
        if (
            size != expected
            || Math.Max(size, packedSize) > Array.MaxLength
            || packedSize > stream.Length - stream.Position
        )
            throw Damaged();
        byte[] packed = reader.ReadBytes((int)packedSize),
            output = new byte[size];
        int at = 0,
            filled = 0;
        int Next() => at < packed.Length ? packed[at++] : throw Damaged();
        while (at < packed.Length)
        {
            int control = Next(),
                length = control < 32 ? control + 1 : 2 + (control >> 5) + (control >> 5 == 7 ? Next() : 0);
            int back = control < 32 ? 0 : ((control & 31) << 8) + Next() + 1;
            if (back > filled || length > output.Length - filled)
                throw Damaged();
            for (; length > 0; length--, filled++)
                output[filled] = back == 0 ? (byte)Next() : output[filled - back];
        }

        return filled == size ? output : throw Damaged();
    }

    private static InputException Damaged() =>
        new("the compressed points do not match the header; the file is cut short or damaged");
}
