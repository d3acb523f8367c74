namespace Metaheur.Problems;

/// <summary>
/// The cheapest cylinder with hemispherical heads that holds a given volume. Lengths are in inches, and the two
/// thicknesses are searched as whole numbers of sixteenths.
/// </summary>
internal static class PressureVessel
{
    private const double SmallestVolume = 1_296_000;

    public static Problem Create() =>
        new Benchmark(new Bounds([1, 1, 10, 10], [99, 99, 200, 200]), Cost)
        {
            Constraints = new Constraints(3, Limits),
            Integers = [0, 1],
            KnownOptimum = 6059.714335048436,
        };

    private static (double Shell, double Head, double Radius, double Length) Named(ReadOnlySpan<double> x) =>
        (x[0] / 16, x[1] / 16, x[2], x[3]);

    private static double Cost(ReadOnlySpan<double> x)
    {
        var (shell, head, radius, length) = Named(x);
        return (0.6224 * shell * radius * length)
            + (1.7781 * head * radius * radius)
            + (3.1661 * shell * shell * length)
            + (19.84 * shell * shell * radius);
    }

    private static void Limits(ReadOnlySpan<double> x, Span<double> g)
    {
        var (shell, head, radius, length) = Named(x);
        double thinnestShell = 0.0193 * radius;
        double thinnestHead = 0.00954 * radius;
        double volume = Math.PI * radius * radius * (length + (4 * radius / 3));

        g[0] = (thinnestShell / shell) - 1;
        g[1] = (thinnestHead / head) - 1;
        g[2] = 1 - (volume / SmallestVolume);
    }
}
