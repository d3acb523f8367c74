using System.Runtime.CompilerServices;

namespace Metaheur.Geometry;

/// <summary>
/// A 4 by 4 Hankel matrix, whose entry (i, j) is element i + j. That takes seven elements; the eighth is no part of
/// the matrix, and lets it be written as two vectors.
/// </summary>
[InlineArray(8)]
internal struct Hankel4
{
    private double element;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(Double4 firstFour, Double4 lastFour)
    {
        firstFour.StoreUnsafe(ref this[0]);
        lastFour.StoreUnsafe(ref this[4]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Quad Times(in Quad rows) =>
        new(
            rows.Mix(this[0], this[1], this[2], this[3]),
            rows.Mix(this[1], this[2], this[3], this[4]),
            rows.Mix(this[2], this[3], this[4], this[5]),
            rows.Mix(this[3], this[4], this[5], this[6])
        );
}
