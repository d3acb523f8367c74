namespace Metaheur.Optimizers;

/// <summary>
/// How the points of one cell move with the unknowns that touch it: the derivatives that make a row of the Jacobian.
/// A row has the unknowns of the cell's control points first, and then its knots in u and in v.
/// <para>
/// This is the inner loop of a descent. A cell is one polynomial in homogeneous space, and so is its derivative by a
/// knot. Those are tabulated once, and each row only evaluates them. The plain way to the same numbers is a difference
/// of two <see cref="SurfaceUnknowns.Moved"/> surfaces, which the tests compare it with.
/// </para>
/// </summary>
internal sealed class CellMotion
{
    private readonly SurfaceUnknowns unknowns;
    private readonly AxisBasis u;
    private readonly AxisBasis v;
    private readonly int cellU;
    private readonly int cellV;

    /// <summary>The number of the cell's control points, and of the coefficients of a polynomial on it.</summary>
    private readonly int size;

    private readonly Double4[] control;

    /// <summary>The way each control point moves, if it has only one.</summary>
    private readonly Double4[] directions;

    /// <summary>For each knot in turn, the derivative of the cell's polynomial by it.</summary>
    private readonly Double4[] knotPolynomials;

    /// <summary>Also writes to <paramref name="columns"/> which unknown each entry of a row belongs to.</summary>
    public CellMotion(PiecewiseSurface surface, SurfaceUnknowns unknowns, int cellU, int cellV, int[] columns)
    {
        this.unknowns = unknowns;
        this.cellU = cellU;
        this.cellV = cellV;
        u = surface.U;
        v = surface.V;
        size = u.Order * v.Order;
        control = new Double4[size];
        directions = new Double4[size];
        knotPolynomials = new Double4[unknowns.KnotsPerCell * size];

        int stride = unknowns.Stride;
        for (int k = 0; k < size; k++)
        {
            (int i, int j) = int.DivRem(k, v.Order);
            int index = ((cellU + i) * v.Count) + cellV + j;
            control[k] = surface.Spline.Control[index];
            directions[k] = unknowns.Direction(index, 0);
            for (int own = 0; own < stride; own++)
                columns[(k * stride) + own] = unknowns.IsHeld(index, own)
                    ? SurfaceUnknowns.None
                    : (index * stride) + own;
        }

        if (unknowns.MovesKnots)
            TabulateKnots(surface.Polynomial(cellU, cellV), columns.AsSpan(size * stride));
    }

    /// <summary>Adds to a row how far the point at these parameters moves along a vector, for each unknown.</summary>
    public void AddTo(Span<double> row, Uv at, Double4 along)
    {
        Span<double> inU = stackalloc double[u.Order];
        Span<double> inV = stackalloc double[v.Order];
        Span<double> basis = stackalloc double[size];
        u.Values(cellU, at.U, inU);
        v.Values(cellV, at.V, inV);
        Double4 homogeneous = Double4.Zero;
        int next = 0;
        foreach (double ofU in inU)
        {
            foreach (double ofV in inV)
            {
                double product = ofU * ofV;
                basis[next] = product;
                homogeneous = Lanes.Fma(control[next], product, homogeneous);
                next++;
            }
        }

        // A homogeneous change (d, dw) moves the point S by (d − S·dw) / w. The part of that along the vector is the
        // change's dot product with this gradient.
        double weight = homogeneous.Weight();
        Double4 gradient = along.WithElement(3, -along.Dot(homogeneous) / weight) / weight;

        int stride = unknowns.Stride;
        int moves = unknowns.Moves;
        bool movesWeights = unknowns.MovesWeights;
        Double4[] axes = unknowns.Rules.Axes;
        double first = gradient.Dot(axes[0]);
        double second = gradient.Dot(axes[1]);
        double third = gradient.Dot(axes[2]);
        for (int k = 0; k < size; k++)
        {
            Span<double> own = row.Slice(k * stride, stride);
            double share = basis[k] * control[k].Weight();
            if (moves == 1)
            {
                own[0] += share * gradient.Dot(directions[k]);
            }
            else
            {
                own[0] += share * first;
                own[1] += share * second;
                own[2] += share * third;
            }

            // The logarithm of a weight scales the whole homogeneous control point.
            if (movesWeights)
                own[moves] += basis[k] * gradient.Dot(control[k]);
        }

        if (knotPolynomials.Length > 0)
            AddKnots(row[(size * stride)..], at, gradient, monomials: basis);
    }

    /// <summary>The space for the <paramref name="monomials"/> is overwritten.</summary>
    private void AddKnots(Span<double> row, Uv at, Double4 gradient, Span<double> monomials)
    {
        double s = u.Local(cellU, at.U);
        double t = v.Local(cellV, at.V);
        int orderV = v.Order;
        monomials[0] = 1;
        for (int k = 1; k < orderV; k++)
            monomials[k] = monomials[k - 1] * t;
        for (int k = orderV; k < monomials.Length; k++)
            monomials[k] = monomials[k - orderV] * s;

        // The knots come in an even number, and two sums at once keep the processor busier than one.
        for (int knot = 0; knot < row.Length; knot += 2)
        {
            ReadOnlySpan<Double4> first = knotPolynomials.AsSpan(knot * size, monomials.Length);
            ReadOnlySpan<Double4> second = knotPolynomials.AsSpan((knot + 1) * size, monomials.Length);
            Double4 byFirst = Double4.Zero;
            Double4 bySecond = Double4.Zero;
            for (int k = 0; k < monomials.Length; k++)
            {
                byFirst = Lanes.Fma(first[k], monomials[k], byFirst);
                bySecond = Lanes.Fma(second[k], monomials[k], bySecond);
            }
            row[knot] += gradient.Dot(byFirst);
            row[knot + 1] += gradient.Dot(bySecond);
        }
    }

    private void TabulateKnots(ReadOnlySpan<Double4> polynomial, Span<int> columns)
    {
        int knotsInU = SurfaceUnknowns.KnotsPerSpan(u);
        DifferentiateByKnots(u, cellU, polynomial, powerStride: v.Order, curveStride: 1, firstKnot: 0, columns);
        DifferentiateByKnots(v, cellV, polynomial, powerStride: 1, curveStride: v.Order, knotsInU, columns);
    }

    /// <summary>
    /// The cell's polynomial is a set of curves along the axis, one for each power of the other direction, and each is
    /// differentiated alone. A curve's coefficients are <paramref name="powerStride"/> apart, and the curves
    /// <paramref name="curveStride"/>.
    /// </summary>
    private void DifferentiateByKnots(
        AxisBasis axis,
        int span,
        ReadOnlySpan<Double4> polynomial,
        int powerStride,
        int curveStride,
        int firstKnot,
        Span<int> columns
    )
    {
        int degree = axis.Order - 1;
        var basis = new SpanBasis(degree);
        basis.Load(axis.Knots, span + degree);
        Span<Double4> coefficients = stackalloc Double4[axis.Order];
        Span<Double4> derivative = stackalloc Double4[axis.Order];
        for (int knot = 0; knot < SurfaceUnknowns.KnotsPerSpan(axis); knot++)
        {
            int unknown = unknowns.OfKnot(axis, span + 1 + knot);
            columns[firstKnot + knot] = unknown;
            if (unknown == SurfaceUnknowns.None)
                continue;

            Span<Double4> table = knotPolynomials.AsSpan((firstKnot + knot) * size, size);
            for (int curve = 0; curve < size / axis.Order; curve++)
            {
                int start = curve * curveStride;
                for (int power = 0; power <= degree; power++)
                    coefficients[power] = polynomial[start + (power * powerStride)];
                basis.KnotDerivative(coefficients, knot, derivative);
                for (int power = 0; power <= degree; power++)
                    table[start + (power * powerStride)] = derivative[power];
            }
        }
    }
}
