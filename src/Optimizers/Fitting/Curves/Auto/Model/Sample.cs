namespace Metaheur.Optimizers;

/// <summary>A point that the curve must come near: one of the data, or the mean of a group of them.</summary>
/// <param name="Point">In the unit frame.</param>
/// <param name="Weight">
/// Multiplies its squared distance. A sample of weight zero belongs to a neighbouring segment, and only marks the way
/// there.
/// </param>
/// <param name="AllowedBulge">
/// How far the curve may leave the chord to the next sample, beyond <see cref="SegmentRules.ErrorAllowance"/>.
/// </param>
/// <param name="OutlineIndex">Its place among all the samples of the <see cref="Outline"/>.</param>
/// <param name="IsPinned">It keeps its parameter, as ends and corners do.</param>
internal readonly record struct Sample(
    Double4 Point,
    double Weight,
    double AllowedBulge,
    int OutlineIndex,
    bool IsPinned
)
{
    /// <summary>
    /// In the plane, 1 if the data turns left at both ends of the chord to the next sample and −1 if it turns right.
    /// The curve may then bulge outwards, but hardly dent inwards. Otherwise 0.
    /// </summary>
    public sbyte Turning { get; init; }
}
