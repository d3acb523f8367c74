namespace Metaheur.Optimizers.Tests;

internal static class RandomRows
{
    public static double[] Row(this Rng random, int length, double lower, double upper) =>
        [.. Enumerable.Range(0, length).Select(_ => random.Uniform(lower, upper))];

    public static double[][] Rows(this Rng random, int count, int length, double lower, double upper) =>
        [.. Enumerable.Range(0, count).Select(_ => random.Row(length, lower, upper))];
}
