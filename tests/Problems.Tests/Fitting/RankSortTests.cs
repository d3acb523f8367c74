namespace Metaheur.Problems.Tests;

public class RankSortTests
{
    [Fact]
    public void It_agrees_with_the_library_at_every_length_and_with_ties()
    {
        var random = new Rng(6);
        for (int length = 0; length <= 140; length++)
        {
            double[] values = [.. Enumerable.Range(0, length).Select(_ => random.Next(length) / (double)length)];
            var sorted = new double[length];
            RankSort.Sort(values, sorted);
            Assert.Equal(values.Order(), sorted);
        }
    }
}
