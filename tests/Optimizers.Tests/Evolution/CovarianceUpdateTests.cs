namespace Metaheur.Optimizers.Tests;

public class CovarianceUpdateTests
{
    [Theory]
    [InlineData(1, 4)]
    [InlineData(3, 7)]
    [InlineData(4, 8)]
    [InlineData(7, 9)]
    [InlineData(16, 12)]
    [InlineData(21, 50)]
    public void The_tuned_update_is_the_plain_one(int dimension, int population)
    {
        var random = new Rng(1);
        double[][] tuned = random.Rows(dimension, dimension, -1, 1);
        double[][] plain = Array.ConvertAll(tuned, row => row.ToArray());
        double[] path = random.Row(dimension, -1, 1);
        double[] weights = random.Row(population, -0.1, 0.1);
        double[][] steps = random.Rows(population, dimension, -1, 1);

        new CovarianceUpdate(dimension, population).Apply(tuned, keep: 0.9, c1: 0.03, path, weights, steps);
        PlainCovarianceUpdate.Apply(plain, keep: 0.9, c1: 0.03, path, weights, steps);

        for (int row = 0; row < dimension; row++)
            Assert.Equal(plain[row], tuned[row], (a, b) => Math.Abs(a - b) <= 1e-14);
    }
}
