namespace Metaheur.Optimizers.Tests;

public class GenomeMutatorTests
{
    private const int Genes = 3;
    private const int Genomes = 40_000;

    [Theory]
    [InlineData(0)]
    [InlineData(0.1)]
    [InlineData(0.5)]
    [InlineData(1)]
    public void Drawing_gaps_mutates_each_set_of_genes_as_often_as_a_draw_for_each_gene(double rate)
    {
        var mutator = new GenomeMutator(new FlipMutation(), rate);
        var random = new Rng(1);
        double[] tuned = ShareOfEachPattern(genome => mutator.Mutate(genome, random));
        double[] plain = ShareOfEachPattern(genome => mutator.MutateGeneByGene(genome, random));

        // Such a difference has a standard deviation of at most 0.0035.
        Assert.Equal(plain, tuned, (a, b) => Math.Abs(a - b) <= 0.012);
    }

    /// <summary>Mutates genomes of zeros, and reads each result as a binary number.</summary>
    private static double[] ShareOfEachPattern(Action<double[]> mutate)
    {
        var shares = new double[1 << Genes];
        for (int i = 0; i < Genomes; i++)
        {
            var genome = new double[Genes];
            mutate(genome);
            int pattern = genome.Aggregate(0, (number, bit) => (2 * number) + (int)bit);
            shares[pattern] += 1.0 / Genomes;
        }
        return shares;
    }
}
