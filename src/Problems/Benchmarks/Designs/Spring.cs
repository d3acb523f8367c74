namespace Metaheur.Problems;

/// <summary>The lightest coil spring, by the diameters of its wire and coil and its number of active turns.</summary>
internal static class Spring
{
    private const double LargestDiameter = 1.5;

    public static Problem Create() =>
        new Benchmark(new Bounds([0.05, 0.25, 2], [2, 1.3, 15]), Weight)
        {
            Constraints = new Constraints(4, Limits),
            KnownOptimum = 0.012665232788319,
        };

    private static (double Wire, double Coil, double Turns) Named(ReadOnlySpan<double> x) => (x[0], x[1], x[2]);

    private static double Weight(ReadOnlySpan<double> x)
    {
        var (wire, coil, turns) = Named(x);
        return (turns + 2) * coil * wire * wire;
    }

    private static void Limits(ReadOnlySpan<double> x, Span<double> g)
    {
        var (wire, coil, turns) = Named(x);

        // The usual form gives these three as shares of their limits.
        double deflection = Portable.Pow(coil, 3) * turns / (71785 * Portable.Pow(wire, 4));
        double shearStress =
            (((4 * coil) - wire) * coil / (12566 * Portable.Pow(wire, 3) * (coil - wire))) + (1 / (5108 * wire * wire));
        double surgeFrequency = 140.45 * wire / (coil * coil * turns);

        g[0] = 1 - deflection;
        g[1] = shearStress - 1;
        g[2] = 1 - surgeFrequency;
        g[3] = ((wire + coil) / LargestDiameter) - 1;
    }
}
