using System.Runtime.CompilerServices;

namespace Metaheur.Geometry;

/// <summary>A position on a surface with its two tangents.</summary>
internal readonly record struct SurfaceJet(Double4 Point, Double4 AlongU, Double4 AlongV)
{
    /// <summary>The normal, as long as the area that a unit of parameter covers.</summary>
    public Double4 Area => AlongU.Cross(AlongV);
}

/// <summary>A surface as one polynomial a cell, for evaluating it many times, from any thread.</summary>
internal sealed class PiecewiseSurface
{
    private const int MaxSteps = 30;

    private readonly Double4[] polynomials;
    private readonly bool rational;

    public PiecewiseSurface(TensorSpline spline)
    {
        (Spline, U, V) = (
            spline,
            new AxisBasis(spline.DegreeU, spline.KnotsU),
            new AxisBasis(spline.DegreeV, spline.KnotsV)
        );
        rational = Array.Exists(spline.Control, point => point.Weight() != 1);
        polynomials = new Double4[U.Cells * V.Cells * U.Order * V.Order];
        for (int cell = 0; cell < U.Cells * V.Cells; cell++)
        {
            var (a, b) = int.DivRem(cell, V.Cells);
            Span<Double4> polynomial = polynomials.AsSpan(cell * U.Order * V.Order);
            for (int term = 0; term < U.Order * V.Order; term++)
            {
                var (i, powerV) = int.DivRem(term, V.Order);
                Double4 inV = Double4.Zero;
                for (int j = 0; j < V.Order; j++)
                    inV = Lanes.Fma(spline.Control[((a + i) * V.Count) + b + j], V.Coefficient(b, j, powerV), inV);
                for (int powerU = 0; powerU < U.Order; powerU++)
                    polynomial[(powerU * V.Order) + powerV] += inV * U.Coefficient(a, i, powerU);
            }
        }
    }

    public TensorSpline Spline { get; }

    public AxisBasis U { get; }

    public AxisBasis V { get; }

    /// <summary>The coefficient of sᵏ·tˡ is at k · V.Order + l.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Double4> Polynomial(int cellU, int cellV) =>
        polynomials.AsSpan(((cellU * V.Cells) + cellV) * U.Order * V.Order, U.Order * V.Order);

    public SurfaceJet JetAt(Uv at) => JetAt(U.CellOf(at.U), V.CellOf(at.V), at);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SurfaceJet JetAt(int cellU, int cellV, Uv at)
    {
        ReadOnlySpan<Double4> polynomial = Polynomial(cellU, cellV);
        Double4 s = Lanes.All(U.Local(cellU, at.U)),
            t = Lanes.All(V.Local(cellV, at.V)),
            value = default,
            alongU = default,
            alongV = default;
        for (int index = polynomial.Length - 1, order = V.Order; index >= 0; )
        {
            Double4 row = polynomial[index--],
                rowSlope = Double4.Zero;
            for (int power = 1; power < order; power++)
                (rowSlope, row) = (Lanes.Fma(rowSlope, t, row), Lanes.Fma(row, t, polynomial[index--]));
            (alongU, alongV, value) = (
                Lanes.Fma(alongU, s, value),
                Lanes.Fma(alongV, s, rowSlope),
                Lanes.Fma(value, s, row)
            );
        }

        (alongU, alongV) = (alongU * U.Stretch(cellU), alongV * V.Stretch(cellV));
        if (rational)
        {
            double inverse = 1 / value.Weight();
            value *= inverse;
            (alongU, alongV) = (
                (alongU - (value * alongU.Weight())) * inverse,
                (alongV - (value * alongV.Weight())) * inverse
            );
        }

        return new SurfaceJet(value.WithoutWeight(), alongU.WithoutWeight(), alongV.WithoutWeight());
    }

    public Uv Confine(double u, double v) => new(Math.Clamp(u, U.Start, U.End), Math.Clamp(v, V.Start, V.End));

    /// <summary>
    /// Moves the parameters to the nearest point around them by Gauss–Newton steps, and returns the offset from there to the point.
    /// It ends when a step would shorten the squared distance by less than the share <paramref name="accuracy"/>.
    /// </summary>
    public Double4 Descend(Double4 point, ref Uv at, double accuracy = 1e-12)
    {
        SurfaceJet jet = JetAt(at);
        Double4 offset = point - jet.Point;
        double squared = offset.SquaredLength(),
            damping = 1;
        for (int attempt = 0; attempt < MaxSteps; attempt++)
        {
            double pullU = offset.Dot(jet.AlongU),
                pullV = offset.Dot(jet.AlongV),
                e = jet.AlongU.SquaredLength(),
                f = jet.AlongU.Dot(jet.AlongV),
                g = jet.AlongV.SquaredLength();
            (e, g) = (e + (1e-12 * (e + g)), g + (1e-12 * (e + g)));
            double du = ((g * pullU) - (f * pullV)) / ((e * g) - (f * f)),
                dv = (pullV - (f * du)) / g;

            // Against an edge, the point slides along it.
            bool heldU = IsHeld(U, at.U, du),
                heldV = IsHeld(V, at.V, dv);
            if (heldU || heldV)
                (du, dv) =
                    heldU && !IsHeld(V, at.V, pullV) ? (0.0, pullV / g) : (IsHeld(U, at.U, pullU) ? 0 : pullU / e, 0.0);
            if (!(damping * ((du * pullU) + (dv * pullV)) > (accuracy * squared) + 1e-32))
                break;
            Uv next = Confine(at.U + (damping * du), at.V + (damping * dv));
            SurfaceJet nextJet = JetAt(next);
            Double4 nextOffset = point - nextJet.Point;
            if (nextOffset.SquaredLength() is var nextSquared && nextSquared < squared)
                (at, jet, offset, squared, damping) = (
                    next,
                    nextJet,
                    nextOffset,
                    nextSquared,
                    Math.Min(1, 2 * damping)
                );
            else
                damping *= 0.25;
        }

        return offset;
    }

    /// <summary>The nearest point of the whole surface: descends from the nearest few of a grid of samples.</summary>
    public (Uv At, double Distance) Closest(Double4 point)
    {
        double[] columns = V.Samples(V.Order, 24);
        return U.Samples(U.Order, 24)
            .SelectMany(u => columns, (u, v) => new Uv(u, v))
            .OrderBy(at => (JetAt(at).Point - point).SquaredLength())
            .Take(24)
            .Select(at => Descend(point, ref at, accuracy: 0).Length() is var distance ? (at, distance) : default)
            .MinBy(foot => foot.distance);
    }

    private static bool IsHeld(AxisBasis axis, double at, double move) => move < 0 ? at <= axis.Start : at >= axis.End;
}
