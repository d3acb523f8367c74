namespace Metaheur.Geometry;

/// <summary>
/// How the residuals r = y − A·c of a solved fit change with one knot or weight when c is solved again
/// (Golub and Pereyra): dc = G⁻¹·(dAᵀ·r − Aᵀ·dA·c) and dr = −dA·c − A·dc, with G the normal matrix.
/// An entry of A is a rational basis function, wⱼ·Nⱼ / Σ w·N, so dA follows from the changes in
/// the numerators wⱼ·Nⱼ.
/// </summary>
internal sealed class ResidualDerivatives
{
    private readonly CurveLeastSquares fit;
    private readonly int degree;
    private readonly int order;
    private readonly Double4[] points;
    private readonly double[] pointWeights;
    private readonly Double4[] control;
    private readonly Double4[] residuals;
    private readonly SpanBasis basis;

    /// <summary>Each point's row of A, without its zeros.</summary>
    private readonly double[] basisValues;
    private readonly double[] inverseDenominators;

    /// <summary>
    /// The polynomials d(wⱼ·Nⱼ) of one span, one after another, with the same value in every lane.
    /// </summary>
    private readonly Double4[] numeratorChanges;

    /// <summary>Gathers dAᵀ·r − Aᵀ·dA·c, and is then solved in place for dc.</summary>
    private readonly Double4[] controlChanges;

    public ResidualDerivatives(CurveLeastSquares fit, int degree, Double4[] points, double[] pointWeights)
    {
        this.fit = fit;
        this.degree = degree;
        this.points = points;
        this.pointWeights = pointWeights;
        order = degree + 1;
        control = fit.Control().ToArray();
        residuals = new Double4[points.Length];
        basis = new SpanBasis(degree);
        basisValues = new double[points.Length * order];
        inverseDenominators = new double[points.Length];
        numeratorChanges = new Double4[order * order];
        controlChanges = new Double4[control.Length];
        foreach (SpanRange range in fit.Ranges)
        {
            for (int i = range.First; i < range.First + range.Count; i++)
                Tabulate(i, range.Span);
        }
    }

    /// <summary>For the knot at this index of the whole knot vector, with its copies if the curve is closed.</summary>
    public void ForKnot(int knot, Span<Double4> derivatives) =>
        Differentiate(derivatives, span => ChangeNumeratorsByKnot(span, knot));

    /// <summary>For the weight of this control point, with its copy if the curve is closed.</summary>
    public void ForWeight(int index, Span<Double4> derivatives) =>
        Differentiate(derivatives, span => ChangeNumeratorsByWeight(span, index));

    /// <summary>Finds a point's row of A, its denominator and its residual.</summary>
    private void Tabulate(int point, int span)
    {
        Span<double> values = BasisAt(point);
        Basis.Evaluate(fit.Knots, degree, span, fit.Parameters[point], values);
        Double4 onCurve = Double4.Zero;
        for (int j = 0; j < order; j++)
        {
            onCurve += control[span - degree + j] * values[j];
            values[j] *= control[span - degree + j].Weight();
        }
        inverseDenominators[point] = 1 / onCurve.Weight();
        Vectors.Scale(values, inverseDenominators[point]);
        residuals[point] = points[point] - onCurve.Cartesian();
    }

    /// <summary>
    /// <paramref name="changeNumerators"/> writes a span's <see cref="numeratorChanges"/>, or returns false where there
    /// is no change.
    /// </summary>
    private void Differentiate(Span<Double4> derivatives, Func<int, bool> changeNumerators)
    {
        // −dA·c, which is zero outside a few spans.
        derivatives.Clear();
        Array.Clear(controlChanges);
        foreach (SpanRange range in fit.Ranges)
        {
            basis.Load(fit.Knots, range.Span);
            Array.Clear(numeratorChanges);
            bool changed = changeNumerators(range.Span);
            if (!changed)
                continue;
            for (int i = range.First; i < range.First + range.Count; i++)
                derivatives[i] = -ChangeAtFixedControl(i, range.Span - degree);
        }

        // −A·dc, which reaches every point.
        fit.SolveForChange(controlChanges);
        foreach (SpanRange range in fit.Ranges)
        {
            for (int i = range.First; i < range.First + range.Count; i++)
            {
                for (int j = 0; j < order; j++)
                    derivatives[i] -= controlChanges[range.Span - degree + j] * BasisAt(i)[j];
            }
        }
    }

    private bool ChangeNumeratorsByKnot(int span, int knot)
    {
        Span<Double4> numerator = stackalloc Double4[order];
        Span<Double4> change = stackalloc Double4[order];
        bool changed = false;
        for (int localKnot = 0; localKnot < 2 * degree; localKnot++)
        {
            if (!IsSameOrCopy(span + 1 - degree + localKnot, knot))
                continue;
            changed = true;
            for (int j = 0; j < order; j++)
            {
                double weight = control[span - degree + j].Weight();
                for (int power = 0; power < order; power++)
                    numerator[power] = Lanes.All(basis[j][power] * weight);
                basis.KnotDerivative(numerator, localKnot, change);
                for (int power = 0; power < order; power++)
                    numeratorChanges[(j * order) + power] += change[power];
            }
        }
        return changed;
    }

    private bool ChangeNumeratorsByWeight(int span, int index)
    {
        bool changed = false;
        for (int j = 0; j < order; j++)
        {
            if (!IsSameOrCopy(span - degree + j, index))
                continue;
            changed = true;
            for (int power = 0; power < order; power++)
                numeratorChanges[(j * order) + power] = Lanes.All(basis[j][power]);
        }
        return changed;
    }

    /// <summary>Returns the point's dA·c, and gathers its share of dAᵀ·r − Aᵀ·dA·c.</summary>
    private Double4 ChangeAtFixedControl(int point, int firstControl)
    {
        ReadOnlySpan<double> values = BasisAt(point);
        Span<double> changes = stackalloc double[order];
        double s = (fit.Parameters[point] - basis.Middle) * basis.Stretch;
        double denominatorChange = 0;
        for (int j = 0; j < order; j++)
        {
            double numeratorChange = PiecewiseCurve.Horner(numeratorChanges.AsSpan(j * order, order), s).ToScalar();
            changes[j] = numeratorChange;
            denominatorChange += numeratorChange;
        }

        // The quotient rule turns the changes in the numerators into the point's row of dA.
        Double4 moved = Double4.Zero;
        for (int j = 0; j < order; j++)
        {
            changes[j] = (changes[j] - (values[j] * denominatorChange)) * inverseDenominators[point];
            moved += control[firstControl + j].Cartesian() * changes[j];
        }

        for (int j = 0; j < order; j++)
        {
            Double4 share = (residuals[point] * changes[j]) - (moved * values[j]);
            controlChanges[firstControl + j] += share * pointWeights[point];
        }
        return moved;
    }

    /// <summary>A closed curve repeats its knots and control points a period apart.</summary>
    private bool IsSameOrCopy(int a, int b)
    {
        bool closed = fit.Unknowns < control.Length;
        return a == b || (closed && (a - b) % fit.Unknowns == 0);
    }

    private Span<double> BasisAt(int point) => basisValues.AsSpan(point * order, order);
}
