namespace Metaheur.Problems;

/// <summary>The range in which weights are searched. Only their ratios shape a curve or surface.</summary>
internal static class WeightVariables
{
    /// <summary>Positive, so that a shape has no poles. It allows ratios of up to 1000, which is empirical.</summary>
    public const double Smallest = 1e-3;

    public const double Largest = 1;

    /// <summary>The bounds of some ordered variables, followed by some weights.</summary>
    public static Bounds BoundsAfter(int ordered, int weights) =>
        new(
            [.. Enumerable.Repeat(0.0, ordered), .. Enumerable.Repeat(Smallest, weights)],
            [.. Enumerable.Repeat(1.0, ordered), .. Enumerable.Repeat(Largest, weights)]
        );

    /// <summary>The weights scaled into the range, with room on both sides where their ratios allow.</summary>
    public static double[] Encode(double[] weights)
    {
        // The largest weight goes to half the limit, or as much higher as the smallest needs, but never past the limit.
        double preferred = 0.5 * Largest / weights.Max();
        double least = Smallest / weights.Min();
        double most = Largest / weights.Max();
        double factor = Math.Min(Math.Max(preferred, least), most);
        return Array.ConvertAll(weights, weight => Math.Clamp(weight * factor, Smallest, Largest));
    }
}
