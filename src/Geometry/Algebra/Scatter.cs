namespace Metaheur.Geometry;

internal static class Scatter
{
    /// <summary>Ascending indices, one from each equal run. Their places in the runs follow the golden ratio, so that they do not fall into step with the rows of a grid.</summary>
    public static int[] Indices(int total, int wanted) =>
        wanted >= total
            ? [.. Enumerable.Range(0, total)]
            : [.. Enumerable.Range(0, wanted).Select(k => (int)((k + (k * 0.6180339887498949 % 1)) * total / wanted))];
}
