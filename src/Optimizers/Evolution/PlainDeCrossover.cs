namespace Metaheur.Optimizers;

/// <summary>
/// The crossover of differential evolution, a variable at a time. Searches use <see cref="DeCrossover"/>, which a test
/// compares with this. Each method takes the rate CR, a uniform draw for each variable, and one variable that is forced
/// to come from the mutant, so that the trial is no copy of its parent.
/// </summary>
internal static class PlainDeCrossover
{
    /// <summary>Each variable comes from the mutant with the chance CR.</summary>
    public static double[] Binomial(double[] mutant, double[] parent, double rate, double[] draws, int forced)
    {
        var trial = new double[parent.Length];
        for (int d = 0; d < trial.Length; d++)
            trial[d] = d == forced || draws[d] < rate ? mutant[d] : parent[d];
        return trial;
    }

    /// <summary>A run of neighbouring variables comes from the mutant. It goes on with the chance CR.</summary>
    public static double[] Exponential(double[] mutant, double[] parent, double rate, double[] draws, int forced)
    {
        double[] trial = [.. parent];
        int d = forced;
        do
        {
            trial[d] = mutant[d];
            d = (d + 1) % trial.Length;
        } while (d != forced && draws[d] < rate);
        return trial;
    }

    /// <summary>A variable beyond a bound goes halfway from the parent to that bound.</summary>
    public static void Repair(double[] trial, double[] parent, Bounds bounds)
    {
        for (int d = 0; d < trial.Length; d++)
        {
            if (trial[d] < bounds.Lower[d])
                trial[d] = (parent[d] + bounds.Lower[d]) / 2;
            else if (trial[d] > bounds.Upper[d])
                trial[d] = (parent[d] + bounds.Upper[d]) / 2;
        }
    }
}
