namespace Metaheur.Optimizers;

/// <summary>
/// The tuned form of <see cref="PlainDeCrossover"/>. It draws all its random numbers at once, and edits them so that
/// either kind of crossover is one selection without branches: the mutant's variable wherever the draw is below CR.
/// </summary>
internal sealed class DeCrossover
{
    /// <summary>A draw that is below every rate.</summary>
    private const double FromMutant = -1;

    /// <summary>A draw that is below no rate.</summary>
    private const double FromParent = 1;

    private readonly Bounds bounds;
    private readonly Rng random;
    private readonly double[] draws;

    public DeCrossover(Bounds bounds, Rng random)
    {
        this.bounds = bounds;
        this.random = random;

        // The generator is fastest on whole blocks of four.
        int blocks = (bounds.Dimension + Lanes.Count - 1) / Lanes.Count;
        draws = new double[blocks * Lanes.Count];
    }

    /// <summary>Turns a mutant into a trial, in place.</summary>
    public void Cross(double[] mutant, double[] parent, double rate, bool exponential)
    {
        int n = mutant.Length;
        int forced = random.Next(n);
        random.Fill(draws);
        draws[forced] = FromMutant;
        if (exponential)
            EndAtFirstFailure(forced, n, rate);
        Vectors.KeepWhereBelow(mutant, draws, rate, parent);

        for (int d = bounds.FirstOutside(mutant); d < n; d++)
        {
            if (!bounds.Contains(d, mutant[d]))
                mutant[d] = 0.5 * (parent[d] + bounds.Clamp(d, mutant[d]));
        }
    }

    /// <summary>Going round from the forced variable, all that follow a failed draw come from the parent.</summary>
    private void EndAtFirstFailure(int forced, int n, double rate)
    {
        int length = 1;
        while (length < n && draws[(forced + length) % n] < rate)
            length++;
        for (int k = length; k < n; k++)
            draws[(forced + k) % n] = FromParent;
    }
}
