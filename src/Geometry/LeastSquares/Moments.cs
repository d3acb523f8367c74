using System.Runtime.CompilerServices;

namespace Metaheur.Geometry;

/// <summary>
/// Sums over some points of weight q, with the parameter t measured from a centre, and the position y from a cubic that
/// runs near the data there. They are all that a cubic least-squares fit needs to know of those points.
/// </summary>
/// <param name="Low">Σ q·tᵏ for k from 0 to 3.</param>
/// <param name="High">The same for k from 4 to 6, and then Σ q·|y|².</param>
/// <param name="Y">Σ q·y·tᵏ for k from 0 to 3.</param>
internal readonly record struct Moments(Double4 Low, Double4 High, Quad Y)
{
    private const int SquaresLane = 3;

    /// <summary>Σ q·|y|².</summary>
    public double Squares => High[SquaresLane];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Moments operator +(in Moments a, in Moments b) => new(a.Low + b.Low, a.High + b.High, a.Y + b.Y);

    /// <summary>
    /// The moments of one point, measured from the cubic with these coefficients of 1, t, t² and t³.
    /// </summary>
    public static Moments Of(Double4 point, double t, double q, in Quad cubic)
    {
        double t2 = t * t;
        double t3 = t2 * t;
        Double4 powers = Vector256.Create(1, t, t2, t3);
        Double4 y = point - cubic.Mix(1, t, t2, t3);
        Double4 qy = y * q;
        Double4 high = powers * (q * t * t3);
        return new Moments(
            Low: powers * q,
            High: high.WithElement(SquaresLane, qy.Dot(y)),
            Y: new Quad(qy, qy * t, qy * t2, qy * t3)
        );
    }
}
