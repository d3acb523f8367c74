namespace Metaheur.Optimizers;

/// <summary>The inner loop of <see cref="SpanEquations"/>: a vector times a matrix, four columns at a time.</summary>
internal static class RowSums
{
    /// <summary>sum = Σ factors[i · factorStride] · (row i), over the first <paramref name="count"/> rows.</summary>
    public static void Combine(
        ReadOnlySpan<double> factors,
        int factorStride,
        int count,
        ReadOnlySpan<Double4> rows,
        int blocksPerRow,
        Span<Double4> sum
    )
    {
        for (int block = 0; block < sum.Length; block++)
        {
            Double4 total = Double4.Zero;
            for (int i = 0; i < count; i++)
                total = Lanes.Fma(rows[(i * blocksPerRow) + block], factors[i * factorStride], total);
            sum[block] = total;
        }
    }
}
