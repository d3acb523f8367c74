namespace Metaheur.Optimizers.Tests;

public class DeCrossoverTests
{
    private const int MostVariables = 13;

    [Theory]
    [InlineData(0, false)]
    [InlineData(0.6, false)]
    [InlineData(1, false)]
    [InlineData(0, true)]
    [InlineData(0.6, true)]
    [InlineData(1, true)]
    public void The_tuned_crossover_is_the_plain_one(double rate, bool exponential)
    {
        var inputs = new Rng(1);
        for (int round = 0; round < 20 * MostVariables; round++)
        {
            int n = 1 + (round % MostVariables);
            Bounds bounds = Bounds.Cube(n, -1, 1);
            double[] parent = inputs.Row(n, -1, 1);
            double[] mutant = inputs.Row(n, -1.3, 1.3);
            ulong seed = inputs.NextBits();

            double[] tuned = [.. mutant];
            new DeCrossover(bounds, new Rng(seed)).Cross(tuned, parent, rate, exponential);

            // The same stream gives the same draws, as long as they are taken in whole blocks of four.
            var random = new Rng(seed);
            int forced = random.Next(n);
            var draws = new double[16];
            random.Fill(draws);
            double[] plain = exponential
                ? PlainDeCrossover.Exponential(mutant, parent, rate, draws, forced)
                : PlainDeCrossover.Binomial(mutant, parent, rate, draws, forced);
            PlainDeCrossover.Repair(plain, parent, bounds);

            Assert.Equal(plain, tuned);
        }
    }
}
