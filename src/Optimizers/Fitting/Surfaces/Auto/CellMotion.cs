namespace Metaheur.Optimizers;

/// <summary>How the points of one cell move with the unknowns that touch it.</summary>
internal sealed class CellMotion
{
    private readonly AxisBasis u,
        v;
    private readonly SheetVariables variables;
    private readonly int cellU,
        cellV,
        size;
    private readonly Double4[] control,
        directions,
        knotPolynomials;

    /// <summary>Also writes where the cell's unknowns are in the whole system.</summary>
    public CellMotion(PiecewiseSurface surface, SheetVariables variables, int cellU, int cellV, int[] unknowns)
    {
        (u, v, this.variables, this.cellU, this.cellV, size) = (
            surface.U,
            surface.V,
            variables,
            cellU,
            cellV,
            surface.U.Order * surface.V.Order
        );
        (control, directions, knotPolynomials) = (
            new Double4[size],
            new Double4[size],
            new Double4[(variables.PerCell - (size * variables.Stride)) * size]
        );
        for (int k = 0; k < size; k++)
        {
            int index = ((cellU + (k / v.Order)) * v.Count) + cellV + (k % v.Order);
            (control[k], directions[k]) = (surface.Spline.Control[index], variables.Direction(index, 0));
            for (int own = 0; own < variables.Stride; own++)
                unknowns[(k * variables.Stride) + own] = (index * variables.Stride) + own;
        }

        if (!variables.MovesKnots)
            return;
        Span<int> knots = unknowns.AsSpan(size * variables.Stride);
        DifferentiateByKnots(u, cellU, surface.Polynomial(cellU, cellV), v.Order, 1, 0, knots);
        DifferentiateByKnots(v, cellV, surface.Polynomial(cellU, cellV), 1, v.Order, 2 * (u.Order - 1), knots);
    }

    /// <summary>Adds to a row how far the surface's point at these parameters moves along a vector, for each unknown.</summary>
    public void AddTo(Span<double> row, Uv at, Double4 along)
    {
        Span<double> inU = stackalloc double[u.Order],
            inV = stackalloc double[v.Order],
            basis = stackalloc double[size];
        u.Values(cellU, at.U, inU);
        v.Values(cellV, at.V, inV);
        Double4 sum = Double4.Zero;
        for (int i = 0, k = 0; i < inU.Length; i++)
        {
            for (int j = 0; j < inV.Length; j++, k++)
                sum = Lanes.Fma(control[k], basis[k] = inU[i] * inV[j], sum);
        }

        // A homogeneous change (d, dw) moves the point S by (d − S·dw) / w.
        Double4 gauge = along.WithElement(3, -along.Dot(sum) / sum.Weight()) / sum.Weight();
        var (stride, moves, weighs, x, y, z) = (
            variables.Stride,
            variables.Moves,
            variables.MovesWeights,
            gauge[0],
            gauge[1],
            gauge[2]
        );
        for (int k = 0; k < size; k++)
        {
            Span<double> own = row.Slice(k * stride, stride);
            double share = basis[k] * control[k].Weight();
            if (moves == 1)
                own[0] += share * gauge.Dot(directions[k]);
            else
                (own[0], own[1], own[2]) = (own[0] + (share * x), own[1] + (share * y), own[2] + (share * z));
            if (weighs)
                own[moves] += basis[k] * gauge.Dot(control[k]);
        }

        if (knotPolynomials.Length > 0)
            AddKnots(row[(size * stride)..], at, gauge, basis);
    }

    private void AddKnots(Span<double> row, Uv at, Double4 gauge, Span<double> monomials)
    {
        double s = u.Local(cellU, at.U),
            t = v.Local(cellV, at.V);
        for (int k = 0; k < size; k++)
            monomials[k] =
                k == 0 ? 1
                : k < v.Order ? monomials[k - 1] * t
                : monomials[k - v.Order] * s;
        for (int knot = 0; knot < row.Length; knot += 2)
        {
            ReadOnlySpan<Double4> first = knotPolynomials.AsSpan(knot * size, monomials.Length),
                second = knotPolynomials.AsSpan((knot + 1) * size, monomials.Length);
            Double4 a = Double4.Zero,
                b = Double4.Zero;
            for (int k = 0; k < monomials.Length; k++)
                (a, b) = (Lanes.Fma(first[k], monomials[k], a), Lanes.Fma(second[k], monomials[k], b));
            row[knot] += gauge.Dot(a);
            row[knot + 1] += gauge.Dot(b);
        }
    }

    /// <summary>The cell's polynomial is a set of curves in one direction, <paramref name="step"/> apart in its own powers and <paramref name="lineStep"/> apart in the other's.</summary>
    private void DifferentiateByKnots(
        AxisBasis axis,
        int cell,
        ReadOnlySpan<Double4> polynomial,
        int step,
        int lineStep,
        int firstKnot,
        Span<int> unknowns
    )
    {
        var basis = new SpanBasis(axis.Order - 1);
        basis.Load(axis.Knots, cell + axis.Order - 1);
        Span<Double4> curve = stackalloc Double4[axis.Order],
            change = stackalloc Double4[axis.Order];
        for (int knot = 0; knot < 2 * (axis.Order - 1); knot++)
        {
            unknowns[firstKnot + knot] = variables.OfKnot(axis, cell + 1 + knot);
            for (int line = 0; line < size / axis.Order && unknowns[firstKnot + knot] >= 0; line++)
            {
                for (int power = 0; power < axis.Order; power++)
                    curve[power] = polynomial[(power * step) + (line * lineStep)];
                basis.KnotDerivative(curve, knot, change);
                for (int power = 0; power < axis.Order; power++)
                    knotPolynomials[((firstKnot + knot) * size) + (power * step) + (line * lineStep)] = change[power];
            }
        }
    }
}
