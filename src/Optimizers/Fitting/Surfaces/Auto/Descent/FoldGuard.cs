using System.Runtime.CompilerServices;

namespace Metaheur.Optimizers;

/// <summary>
/// The test for a fold at one probe. The surface's area vector and its two tangents must each reach a dot product of 1
/// with the vector of the same name here.
/// </summary>
internal readonly record struct FoldGuard(Double4 Area, Double4 AlongU, Double4 AlongV)
{
    /// <summary>
    /// Folding starts to cost when a probe covers less than this share of the outline's area. Empirical.
    /// </summary>
    private const double LeastArea = 0.15;

    /// <summary>Likewise for the share of the outline's advance in u or in v.</summary>
    private const double LeastAdvance = 0.1;

    /// <summary>Asks nothing.</summary>
    public static FoldGuard None => default;

    /// <summary>Asks a surface to face and advance as the outline does at this place.</summary>
    public static FoldGuard Following(in SurfaceJet outline) =>
        new(
            Threshold(outline.Area, LeastArea),
            Threshold(outline.AlongU, LeastAdvance),
            Threshold(outline.AlongV, LeastAdvance)
        );

    /// <summary>For the area and the two tangents: 0 while it is well, and 1 where it is about to turn over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Double4 Shortfalls(in SurfaceJet jet)
    {
        if (Area == Double4.Zero)
            return Double4.Zero;
        double inArea = 1 - jet.Area.Dot(Area);
        double inU = 1 - jet.AlongU.Dot(AlongU);
        double inV = 1 - jet.AlongV.Dot(AlongV);
        return Vector256.Max(Double4.Zero, Vector256.Create(inArea, inU, inV, 0));
    }

    /// <summary>The vector along the usual one whose dot product with that share of it is 1.</summary>
    private static Double4 Threshold(Double4 usual, double share) => usual / (share * usual.SquaredLength());
}
