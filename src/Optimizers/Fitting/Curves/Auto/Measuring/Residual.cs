namespace Metaheur.Optimizers;

/// <summary>One term of a segment's cost, which is <see cref="WeightedSquare"/> to half the power.</summary>
/// <param name="Span">The span of the parameter.</param>
/// <param name="Parameter">Where on the curve it acts.</param>
/// <param name="Offset">The displacement of the curve there that would bring it to zero.</param>
/// <param name="Velocity">The direction in which the curve may slide for free; zero if it may not.</param>
/// <param name="Weight">Multiplies the squared offset. It includes the distance scale.</param>
/// <param name="IsStrayPenalty">It belongs to no sample, and acts only along its offset, against straying.</param>
internal readonly record struct Residual(
    int Span,
    double Parameter,
    Double4 Offset,
    Double4 Velocity,
    double Weight,
    bool IsStrayPenalty
)
{
    public double WeightedSquare => Weight * Offset.SquaredLength();
}
