namespace Metaheur.Optimizers;

/// <summary>Turns a mutant into a trial: some variables go back to the parent's, and those outside the bounds go halfway from the parent to the bound.</summary>
internal sealed class DeCrossover(Search search)
{
    private readonly double[] chances = new double[(search.Dimension + Lanes.Count - 1) / Lanes.Count * Lanes.Count];

    public void Cross(double[] mutant, double[] parent, double rate, bool exponential = false)
    {
        int n = mutant.Length,
            forced = search.Random.Next(n);
        search.Random.Fill(chances);
        chances[forced] = -1;
        for (int k = 1; exponential && k < n; k++)
            chances[(forced + k) % n] = chances[(forced + k - 1) % n] < rate ? chances[(forced + k) % n] : 1;
        Vectors.KeepWhereBelow(mutant, chances, rate, parent);
        Bounds bounds = search.Bounds;
        for (int d = bounds.FirstOutside(mutant); d < n; d++)
            mutant[d] = bounds.Contains(d, mutant[d]) ? mutant[d] : 0.5 * (parent[d] + bounds.Clamp(d, mutant[d]));
    }
}
