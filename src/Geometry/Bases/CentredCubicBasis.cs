using System.Runtime.CompilerServices;
using static Metaheur.Geometry.Lanes;

namespace Metaheur.Geometry;

/// <summary>
/// The cubic basis functions of one span as polynomials in t = u − centre, by the recurrence of <see cref="Basis"/>.
/// Each row is a power of t, and its lanes are the span's four functions, so one division serves a whole degree.
/// </summary>
internal static class CentredCubicBasis
{
    /// <summary>
    /// A lane that holds no function yet may have no width. This keeps its 0 / 0 at zero, and is too small to change a
    /// real width.
    /// </summary>
    private const double TinyWidth = 1e-200;

    /// <summary>Unchecked: the knots from span − 2 to span + 4 must exist.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quad Of(ReadOnlySpan<double> knots, int span, double centre)
    {
        Double4 ends = Vectors.Load(knots, span + 1) - All(centre);
        Quad constant = new(Vector256.CreateScalar(1.0), default, default, default);
        Quad linear = Raise(constant, Vectors.Load(knots, span) - All(centre), ends);
        Quad quadratic = Raise(linear, Vectors.Load(knots, span - 1) - All(centre), ends);
        return Raise(quadratic, Vectors.Load(knots, span - 2) - All(centre), ends);
    }

    /// <summary>
    /// Each function, over its width, keeps its product with (end − t) and gives its product with (t − start) to
    /// the next lane. The last lane is still empty, so only zero wraps round.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Quad Raise(in Quad basis, Double4 starts, Double4 ends)
    {
        Double4 inverseWidths = Double4.One / (ends - starts + All(TinyWidth));
        Double4 share0 = basis.A * inverseWidths;
        Double4 share1 = basis.B * inverseWidths;
        Double4 share2 = basis.C * inverseWidths;

        Double4 received0 = (-share0 * starts).RotatedUp();
        Double4 received1 = Fma(share1, -starts, share0).RotatedUp();
        Double4 received2 = Fma(share2, -starts, share1).RotatedUp();
        Double4 received3 = share2.RotatedUp();
        return new Quad(
            Fma(share0, ends, received0),
            Fma(share1, ends, received1 - share0),
            Fma(share2, ends, received2 - share1),
            received3 - share2
        );
    }
}
