using System.Buffers.Binary;

namespace Metaheur.Formats;

/// <summary>The type of a binary number: its kind, by the letter that PCD uses, and its size in bytes.</summary>
internal readonly record struct Scalar(char Kind, int Size)
{
    public const char Floating = 'F';
    public const char Signed = 'I';
    public const char Unsigned = 'U';
    public const int LargestSize = sizeof(long);

    public bool IsValid => (Kind, Size) is (Floating, 4 or 8) or (Signed or Unsigned, 1 or 2 or 4 or 8);

    public double Read(ReadOnlySpan<byte> bytes, bool bigEndian = false)
    {
        Span<byte> padded = stackalloc byte[LargestSize];
        bytes[..Size].CopyTo(padded);
        if (bigEndian)
            padded[..Size].Reverse();
        long bits = BinaryPrimitives.ReadInt64LittleEndian(padded);
        return Kind switch
        {
            Floating when Size == sizeof(float) => BitConverter.Int32BitsToSingle((int)bits),
            Floating => BitConverter.Int64BitsToDouble(bits),
            Signed => SignExtended(bits),
            _ => (double)(ulong)bits,
        };
    }

    private long SignExtended(long bits)
    {
        int paddingBits = 8 * (LargestSize - Size);
        return (bits << paddingBits) >> paddingBits;
    }
}
