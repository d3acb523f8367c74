namespace Metaheur.Formats;

/// <summary>
/// Unpacks Lehmann's LZF, a series of runs. Each begins with a control byte, whose top three bits say what it is:
/// <code>
/// 000LLLLL                    L + 1 literal bytes follow
/// LLLDDDDD DDDDDDDD           repeat L + 2 bytes from D + 1 back in the output
/// 111DDDDD LLLLLLLL DDDDDDDD  repeat 7 + L + 2 bytes from D + 1 back
/// </code>
/// </summary>
internal sealed class Lzf
{
    /// <summary>Three bytes stand for at most 264.</summary>
    public const int BestRatio = 88;

    /// <summary>The packed and the unpacked size, which come before the data.</summary>
    public const int SizeBytes = 2 * sizeof(uint);

    private const int LiteralRun = 0;
    private const int LongRepeat = 0b111;
    private const int ShortestRepeat = 2;

    private readonly byte[] packed;
    private readonly byte[] output;
    private int consumed;
    private int filled;

    private Lzf(byte[] packed, long size)
    {
        this.packed = packed;
        output = new byte[size];
    }

    /// <summary>Reads the two sizes, and then the data.</summary>
    public static byte[] Unpack(Stream stream, long expectedSize)
    {
        using var reader = new BinaryReader(stream, Encoding.ASCII, leaveOpen: true);
        long packedSize = reader.ReadUInt32();
        long size = reader.ReadUInt32();
        bool fitsArrays = Math.Max(size, packedSize) <= Array.MaxLength;
        bool isAllThere = packedSize <= stream.Length - stream.Position;
        if (size != expectedSize || !fitsArrays || !isAllThere)
            throw Damaged();
        return new Lzf(reader.ReadBytes((int)packedSize), size).UnpackRuns();
    }

    private static InputException Damaged() =>
        new("the compressed points do not match the header; the file is cut short or damaged");

    private byte[] UnpackRuns()
    {
        while (consumed < packed.Length)
        {
            int control = NextByte();
            int topBits = control >> 5;
            int lowBits = control & 0b11111;
            if (topBits == LiteralRun)
            {
                CopyLiterals(lowBits + 1);
                continue;
            }

            int length = ShortestRepeat + topBits;
            if (topBits == LongRepeat)
                length += NextByte();
            int distance = (lowBits << 8) + NextByte() + 1;
            Repeat(length, distance);
        }

        return filled == output.Length ? output : throw Damaged();
    }

    private void CopyLiterals(int length)
    {
        if (length > output.Length - filled || length > packed.Length - consumed)
            throw Damaged();
        Array.Copy(packed, consumed, output, filled, length);
        consumed += length;
        filled += length;
    }

    private void Repeat(int length, int distance)
    {
        if (length > output.Length - filled || distance > filled)
            throw Damaged();

        // A byte at a time, since a run may repeat what it has itself just written.
        for (int i = filled; i < filled + length; i++)
            output[i] = output[i - distance];
        filled += length;
    }

    private int NextByte()
    {
        if (consumed == packed.Length)
            throw Damaged();
        consumed++;
        return packed[consumed - 1];
    }
}
