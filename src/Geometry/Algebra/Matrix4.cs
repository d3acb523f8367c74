using System.Runtime.CompilerServices;

namespace Metaheur.Geometry;

/// <summary>
/// A 4 by 4 matrix, row by row. A product copies each entry to all four lanes, which is a single load from an array
/// such as this, but a shuffle from the vectors of a <see cref="Quad"/>.
/// </summary>
[InlineArray(16)]
internal struct Matrix4
{
    private double entry;

    public Quad Rows
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        readonly get =>
            new(
                Vector256.LoadUnsafe(in this[0]),
                Vector256.LoadUnsafe(in this[4]),
                Vector256.LoadUnsafe(in this[8]),
                Vector256.LoadUnsafe(in this[12])
            );
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            value.A.StoreUnsafe(ref this[0]);
            value.B.StoreUnsafe(ref this[4]);
            value.C.StoreUnsafe(ref this[8]);
            value.D.StoreUnsafe(ref this[12]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Quad Times(in Quad rows) =>
        new(
            rows.Mix(this[0], this[1], this[2], this[3]),
            rows.Mix(this[4], this[5], this[6], this[7]),
            rows.Mix(this[8], this[9], this[10], this[11]),
            rows.Mix(this[12], this[13], this[14], this[15])
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Quad TransposeTimes(in Quad rows) =>
        new(
            rows.Mix(this[0], this[4], this[8], this[12]),
            rows.Mix(this[1], this[5], this[9], this[13]),
            rows.Mix(this[2], this[6], this[10], this[14]),
            rows.Mix(this[3], this[7], this[11], this[15])
        );
}
