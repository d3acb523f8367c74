namespace Metaheur.Optimizers;

/// <summary>What the data allows a curve at one place.</summary>
/// <param name="Curvature">It may bend this much to any side.</param>
/// <param name="Rounding">Towards this vector it may bend more, by up to its length, to round a sharp turn.</param>
/// <param name="LeastSpeed">It may run no slower, in length for each unit of the parameter.</param>
/// <param name="LeastSpan">A span that is narrower in the parameter is a sliver.</param>
internal readonly record struct BendLimit(double Curvature, Double4 Rounding, double LeastSpeed, double LeastSpan)
{
    public static BendLimit Between(in BendLimit a, in BendLimit b, double share) =>
        new(
            a.Curvature + (share * (b.Curvature - a.Curvature)),
            a.Rounding + ((b.Rounding - a.Rounding) * share),
            a.LeastSpeed + (share * (b.LeastSpeed - a.LeastSpeed)),
            a.LeastSpan + (share * (b.LeastSpan - a.LeastSpan))
        );

    /// <summary>The most curvature towards a unit normal.</summary>
    public double CurvatureTowards(Double4 normal) => Curvature + Math.Max(0, Rounding.Dot(normal));
}
