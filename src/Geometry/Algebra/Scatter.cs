namespace Metaheur.Geometry;

/// <summary>An even sample of a long list, without random numbers.</summary>
internal static class Scatter
{
    private const double InverseGoldenRatio = 0.6180339887498949;

    /// <summary>
    /// Ascending indices, one from each of <paramref name="wanted"/> equal runs. Their places in the runs follow the
    /// golden ratio, so that they do not fall into step with the rows of a grid.
    /// </summary>
    public static int[] Indices(int total, int wanted)
    {
        if (wanted >= total)
            return [.. Enumerable.Range(0, total)];

        var indices = new int[wanted];
        for (int run = 0; run < wanted; run++)
        {
            double placeInRun = run * InverseGoldenRatio % 1;
            indices[run] = (int)((run + placeInRun) * total / wanted);
        }
        return indices;
    }
}
