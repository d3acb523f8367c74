namespace Metaheur.Problems;

/// <summary>The range in which weights are searched. Only their ratios shape a curve or surface.</summary>
internal static class WeightVariables
{
    public const double Smallest = 1e-3,
        Largest = 1;

    /// <summary>The bounds of some ordered variables, followed by some weights.</summary>
    public static Bounds BoundsAfter(int ordered, int weights) =>
        new(
            [.. Enumerable.Repeat(0.0, ordered), .. Enumerable.Repeat(Smallest, weights)],
            [.. Enumerable.Repeat(1.0, ordered), .. Enumerable.Repeat(Largest, weights)]
        );

    /// <summary>The weights scaled into the range, with room on both sides where their ratios allow.</summary>
    public static double[] Encode(double[] weights)
    {
        double low = weights.Min(),
            high = weights.Max();
        double factor = Math.Min(Math.Max(0.5 * Largest / high, Smallest / low), Largest / high);
        return Array.ConvertAll(weights, weight => Math.Clamp(weight * factor, Smallest, Largest));
    }
}
