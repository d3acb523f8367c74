using System.Runtime.CompilerServices;

namespace Metaheur.Optimizers;

/// <summary>
/// Curves and surfaces lower a sum of distance^p. With p = 2 that is least squares, and as p grows it approaches the
/// largest distance. Each term is a square times a weight, d^p = d² · d^(p − 2), so least-squares machinery serves.
/// </summary>
internal static class PowerNorm
{
    /// <summary>Keeps the weight of a zero distance finite for powers below 2.</summary>
    private const double LeastSquared = 1e-12;

    /// <summary>The weight d^(p − 2), given d². Powers of two, the usual ones, take only multiplications.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Emphasis(double squared, double power)
    {
        if (power == 2)
            return 1;

        // In each round, emphasis = d^(reached − 2) and factor = d^(reached / 2).
        double emphasis = squared;
        double factor = squared;
        int reached = 4;
        while (reached < power)
        {
            factor *= factor;
            emphasis *= factor;
            reached *= 2;
        }
        return reached == power ? emphasis : Portable.Pow(Math.Max(squared, LeastSquared), (power / 2) - 1);
    }
}
