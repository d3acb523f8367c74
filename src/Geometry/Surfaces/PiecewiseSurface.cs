using System.Runtime.CompilerServices;

namespace Metaheur.Geometry;

/// <summary>A position on a surface with its two tangents.</summary>
internal readonly record struct SurfaceJet(Double4 Point, Double4 AlongU, Double4 AlongV)
{
    /// <summary>The normal, as long as the area that a unit of parameter covers.</summary>
    public Double4 Area => AlongU.Cross(AlongV);
}

/// <summary>A surface as one polynomial a cell, for evaluating it many times, from any thread.</summary>
/// <remarks>The sizes of the constants are empirical.</remarks>
internal sealed class PiecewiseSurface
{
    /// <summary>By default a descent goes on until its gains are far too small to show in a distance.</summary>
    private const double DefaultAccuracy = 1e-12;

    /// <summary>The most steps, taken or refused, of one descent.</summary>
    private const int MostAttempts = 30;

    /// <summary>After a step that comes closer, the next may be this much longer, up to a whole one.</summary>
    private const double Recovery = 2;

    /// <summary>The share of the trace that is added to the diagonal, for where a tangent vanishes.</summary>
    private const double Ridge = 1e-12;

    /// <summary>The search of the whole surface samples each direction at least this often.</summary>
    private const int LeastSamples = 24;

    /// <summary>It descends from this many of the samples, so it is not sure to find the nearest point.</summary>
    private const int Starts = 24;

    private readonly Double4[] polynomials;
    private readonly bool rational;

    public PiecewiseSurface(TensorSpline spline)
    {
        Spline = spline;
        U = new AxisBasis(spline.DegreeU, spline.KnotsU);
        V = new AxisBasis(spline.DegreeV, spline.KnotsV);
        rational = Array.Exists(spline.Control, point => point.Weight() != 1);
        polynomials = new Double4[U.Cells * V.Cells * U.Order * V.Order];
        for (int cellU = 0; cellU < U.Cells; cellU++)
        {
            for (int cellV = 0; cellV < V.Cells; cellV++)
                Tabulate(cellU, cellV);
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
        Double4 s = Lanes.All(U.Local(cellU, at.U));
        Double4 t = Lanes.All(V.Local(cellV, at.V));

        // Horner's rule in s, whose coefficients are the rows, each by Horner's rule in t. It reads them backwards.
        Double4 value = Double4.Zero;
        Double4 alongU = Double4.Zero;
        Double4 alongV = Double4.Zero;
        int rowLength = V.Order;
        for (int rowEnd = polynomial.Length - 1; rowEnd >= 0; rowEnd -= rowLength)
        {
            Double4 row = polynomial[rowEnd];
            Double4 rowSlope = Double4.Zero;
            for (int index = rowEnd - 1; index > rowEnd - rowLength; index--)
            {
                rowSlope = Lanes.Fma(rowSlope, t, row);
                row = Lanes.Fma(row, t, polynomial[index]);
            }
            alongU = Lanes.Fma(alongU, s, value);
            alongV = Lanes.Fma(alongV, s, rowSlope);
            value = Lanes.Fma(value, s, row);
        }
        alongU *= U.Stretch(cellU);
        alongV *= V.Stretch(cellV);

        if (rational)
        {
            // From A = w·S follows S′ = (A′ − w′·S) / w.
            double inverseWeight = 1 / value.Weight();
            value *= inverseWeight;
            alongU = (alongU - (value * alongU.Weight())) * inverseWeight;
            alongV = (alongV - (value * alongV.Weight())) * inverseWeight;
        }
        return new SurfaceJet(value.WithoutWeight(), alongU.WithoutWeight(), alongV.WithoutWeight());
    }

    /// <summary>Parameters that divide each cell evenly, at least so many each way to a cell and in all.</summary>
    public Uv[] SampleGrid(int perCell, int leastPerSide)
    {
        double[] rows = U.Samples(perCell, leastPerSide);
        double[] columns = V.Samples(perCell, leastPerSide);
        var grid = new Uv[rows.Length * columns.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            for (int j = 0; j < columns.Length; j++)
                grid[(i * columns.Length) + j] = new Uv(rows[i], columns[j]);
        }
        return grid;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Uv Confine(double u, double v) => new(Math.Clamp(u, U.Start, U.End), Math.Clamp(v, V.Start, V.End));

    /// <summary>
    /// Moves the parameters to the nearest point around them by Gauss–Newton steps, and returns the offset from there
    /// to the point. It ends when a step would shorten the squared distance by less than the share
    /// <paramref name="accuracy"/>.
    /// </summary>
    public Double4 Descend(Double4 point, ref Uv at, double accuracy = DefaultAccuracy, Held held = Held.None)
    {
        SurfaceJet jet = JetAt(at);
        Double4 offset = point - jet.Point;
        double squared = offset.SquaredLength();
        double damping = 1;
        for (int attempt = 0; attempt < MostAttempts; attempt++)
        {
            var (du, dv, expectedGain) =
                held == Held.None ? GaussNewtonStep(at, jet, offset) : StepAlongLine(jet, offset, held);
            if (!(damping * expectedGain > (accuracy * squared) + Projection.NegligibleGain))
                break;

            Uv next = Confine(at.U + (damping * du), at.V + (damping * dv));
            SurfaceJet nextJet = JetAt(next);
            Double4 nextOffset = point - nextJet.Point;
            double nextSquared = nextOffset.SquaredLength();
            if (nextSquared < squared)
            {
                at = next;
                jet = nextJet;
                offset = nextOffset;
                squared = nextSquared;
                damping = Math.Min(1, Recovery * damping);
            }
            else
            {
                damping *= Projection.Backtracking;
            }
        }
        return offset;
    }

    /// <summary>The nearest point of the whole surface: descends from the nearest few of a grid of samples.</summary>
    public (Uv At, double Distance) Closest(Double4 point)
    {
        IEnumerable<Uv> samples = SampleGrid(Math.Max(U.Order, V.Order), LeastSamples);
        IEnumerable<Uv> starts = samples.OrderBy(at => (JetAt(at).Point - point).SquaredLength()).Take(Starts);
        return starts.Select(FootFrom).MinBy(foot => foot.Distance);

        (Uv At, double Distance) FootFrom(Uv at)
        {
            Double4 offset = Descend(point, ref at, accuracy: 0);
            return (at, offset.Length());
        }
    }

    /// <summary>Whether a move in this direction would leave the domain at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsHeld(AxisBasis axis, double at, double move) => move < 0 ? at <= axis.Start : at >= axis.End;

    /// <summary>The step to the nearest point of the tangent whose parameter is not held, and what it gains.</summary>
    private static (double Du, double Dv, double Gain) StepAlongLine(in SurfaceJet jet, Double4 offset, Held held)
    {
        if (held == Held.Both)
            return (0, 0, 0);
        Double4 tangent = held == Held.U ? jet.AlongV : jet.AlongU;
        double descent = offset.Dot(tangent);
        double step = descent / tangent.SquaredLength();
        return held == Held.U ? (0, step, step * descent) : (step, 0, step * descent);
    }

    /// <summary>The step to the nearest point of the tangent plane, and what it gains in squared distance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Du, double Dv, double Gain) GaussNewtonStep(in Uv at, in SurfaceJet jet, Double4 offset)
    {
        double descentU = offset.Dot(jet.AlongU);
        double descentV = offset.Dot(jet.AlongV);

        // The normal matrix is the first fundamental form, with rows (e, f) and (f, g).
        double e = jet.AlongU.SquaredLength();
        double f = jet.AlongU.Dot(jet.AlongV);
        double g = jet.AlongV.SquaredLength();
        double ridge = Ridge * (e + g);
        e += ridge;
        g += ridge;
        double du = ((g * descentU) - (f * descentV)) / ((e * g) - (f * f));
        double dv = (descentV - (f * du)) / g;

        // Against an edge, the point slides along it. In a corner it may stay.
        bool heldU = IsHeld(U, at.U, du);
        if (heldU && !IsHeld(V, at.V, descentV))
        {
            du = 0;
            dv = descentV / g;
        }
        else if (heldU || IsHeld(V, at.V, dv))
        {
            du = IsHeld(U, at.U, descentU) ? 0 : descentU / e;
            dv = 0;
        }
        return (du, dv, (du * descentU) + (dv * descentV));
    }

    /// <summary>Makes each row of a cell's control points a polynomial in t, and spreads it over powers of s.</summary>
    private void Tabulate(int cellU, int cellV)
    {
        Span<Double4> polynomial = polynomials.AsSpan(((cellU * V.Cells) + cellV) * U.Order * V.Order);
        for (int i = 0; i < U.Order; i++)
        {
            ReadOnlySpan<Double4> row = Spline.Control.AsSpan(((cellU + i) * V.Count) + cellV, V.Order);
            for (int powerV = 0; powerV < V.Order; powerV++)
            {
                Double4 inV = Double4.Zero;
                for (int j = 0; j < row.Length; j++)
                    inV = Lanes.Fma(row[j], V.Coefficient(cellV, j, powerV), inV);
                for (int powerU = 0; powerU < U.Order; powerU++)
                    polynomial[(powerU * V.Order) + powerV] += inV * U.Coefficient(cellU, i, powerU);
            }
        }
    }
}
