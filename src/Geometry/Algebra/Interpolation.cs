namespace Metaheur.Geometry;

internal static class Interpolation
{
    /// <summary>
    /// The value a share of the way from one to another, exact at both ends. The runtime's own fuses its multiply-add
    /// only where the processor can, and so gives other bits without AVX2.
    /// </summary>
    public static double Lerp(double from, double to, double share) =>
        Math.FusedMultiplyAdd(from, 1 - share, to * share);
}
