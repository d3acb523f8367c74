namespace Metaheur.Optimizers;

public enum GeneEncoding
{
    Real,
    Bits,
}

/// <summary>
/// Maps genomes to points. Genes lie in [0, 1] and bits are 0 or 1, so every operator works on either encoding.
/// Bits are a Gray code, in which neighbouring values differ by one flip.
/// </summary>
internal sealed class GeneticCode(Bounds bounds, GeneEncoding encoding, int totalBits)
{
    private readonly int bits = Math.Clamp(totalBits / bounds.Dimension, 2, 52);

    public int Length => bounds.Dimension * (encoding == GeneEncoding.Bits ? bits : 1);

    private double LargestCode => (1L << bits) - 1;

    public double[] Encode(double[] x)
    {
        IEnumerable<double> shares = x.Select(
            (value, d) => bounds.Width(d) > 0 ? (bounds.Clamp(d, value) - bounds.Lower[d]) / bounds.Width(d) : 0
        );
        if (encoding == GeneEncoding.Real)
            return [.. shares];
        return
        [
            .. from share in shares
            let code = (long)Math.Round(share * LargestCode)
            from bit in Enumerable.Range(1, bits)
            select (double)(((code ^ (code >> 1)) >> (bits - bit)) & 1),
        ];
    }

    /// <summary>Also brings back any gene that an operator pushed out of its range.</summary>
    public void Decode(Span<double> genome, Span<double> x)
    {
        ReadOnlySpan<double> lower = bounds.Lower,
            upper = bounds.Upper;
        for (int d = 0; d < x.Length; d++)
        {
            double share =
                encoding == GeneEncoding.Real
                    ? genome[d] = Math.Clamp(genome[d], 0, 1)
                    : ReadBits(genome.Slice(d * bits, bits));
            x[d] = lower[d] + (share * (upper[d] - lower[d]));
        }
    }

    private double ReadBits(Span<double> genes)
    {
        long code = 0;
        foreach (ref double gene in genes)
        {
            gene = gene < 0.5 ? 0 : 1;
            code = (code << 1) | ((code & 1) ^ (long)gene);
        }
        return code / LargestCode;
    }
}
