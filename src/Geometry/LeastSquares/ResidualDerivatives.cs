namespace Metaheur.Geometry;

/// <summary>
/// How the residuals r = y − A·c of a solved fit change with one knot or weight when c is solved again
/// (Golub and Pereyra): dc = G⁻¹·(dAᵀ·r − Aᵀ·dA·c) and dr = −dA·c − A·dc, with G the normal matrix.
/// </summary>
internal sealed class ResidualDerivatives
{
    private readonly CurveLeastSquares fit;
    private readonly Double4[] points,
        control,
        residuals,
        response;
    private readonly double[] pointWeights,
        basisValues,
        inverseDenominators;
    private readonly SpanBasis basis;
    private readonly Double4[] numeratorChanges;
    private readonly int degree,
        order;

    public ResidualDerivatives(CurveLeastSquares fit, int degree, Double4[] points, double[] pointWeights)
    {
        (this.fit, this.degree, order, this.points, this.pointWeights) = (
            fit,
            degree,
            degree + 1,
            points,
            pointWeights
        );
        control = fit.Control().ToArray();
        (basis, numeratorChanges) = (new SpanBasis(degree), new Double4[order * order]);
        (residuals, response) = (new Double4[points.Length], new Double4[control.Length]);
        (basisValues, inverseDenominators) = (new double[points.Length * order], new double[points.Length]);
        foreach (SpanRange range in fit.Ranges)
        {
            for (int i = range.First; i < range.First + range.Count; i++)
                Tabulate(i, range.Span);
        }
    }

    /// <summary>For the knot at this index of the whole knot vector, with its copies if the curve is closed.</summary>
    public void ForKnot(int knot, Span<Double4> derivatives) => Differentiate(derivatives, span =>
        {
            Span<Double4> function = stackalloc Double4[order],
                change = stackalloc Double4[order];
            bool involved = false;
            for (int local = 0; local < 2 * degree; local++)
            {
                if (!IsSame(span + 1 - degree + local, knot))
                    continue;
                involved = true;
                for (int j = 0; j < order; j++)
                {
                    for (int power = 0; power < order; power++)
                        function[power] = Lanes.All(basis[j][power] * control[span - degree + j].Weight());
                    basis.KnotDerivative(function, local, change);
                    for (int power = 0; power < order; power++)
                        numeratorChanges[(j * order) + power] += change[power];
                }
            }
            return involved;
        });

    public void ForWeight(int index, Span<Double4> derivatives) => Differentiate(derivatives, span =>
        {
            bool involved = false;
            for (int j = 0; j < order; j++)
            {
                if (!IsSame(span - degree + j, index))
                    continue;
                involved = true;
                for (int power = 0; power < order; power++)
                    numeratorChanges[(j * order) + power] = Lanes.All(basis[j][power]);
            }
            return involved;
        });

    private bool IsSame(int a, int b) => a == b || (fit.Unknowns < control.Length && (a - b) % fit.Unknowns == 0);

    private Span<double> BasisAt(int point) => basisValues.AsSpan(point * order, order);

    private void Tabulate(int point, int span)
    {
        Span<double> values = BasisAt(point);
        Basis.Evaluate(fit.Knots, degree, span, fit.Parameters[point], values);
        Double4 sum = Double4.Zero;
        for (int j = 0; j < order; j++)
        {
            sum += control[span - degree + j] * values[j];
            values[j] *= control[span - degree + j].Weight();
        }
        Vectors.Scale(values, inverseDenominators[point] = 1 / sum.Weight());
        residuals[point] = points[point] - sum.Cartesian();
    }

    /// <summary>
    /// <paramref name="changeNumerators"/> writes the polynomials d(wⱼ·Nⱼ) of a span, or returns false where there is no change.
    /// </summary>
    private void Differentiate(Span<Double4> derivatives, Func<int, bool> changeNumerators)
    {
        derivatives.Clear();
        Array.Clear(response);
        foreach (SpanRange range in fit.Ranges)
        {
            basis.Load(fit.Knots, range.Span);
            Array.Clear(numeratorChanges);
            if (!changeNumerators(range.Span))
                continue;
            for (int i = range.First; i < range.First + range.Count; i++)
                derivatives[i] = -ChangeAtFixedControl(i, range.Span - degree);
        }
        fit.Respond(response);
        foreach (SpanRange range in fit.Ranges)
        {
            for (int i = range.First; i < range.First + range.Count; i++)
            {
                for (int j = 0; j < order; j++)
                    derivatives[i] -= response[range.Span - degree + j] * BasisAt(i)[j];
            }
        }
    }

    /// <summary>Returns the point's dA·c, and adds its share of dAᵀ·r − Aᵀ·dA·c to the response.</summary>
    private Double4 ChangeAtFixedControl(int point, int first)
    {
        ReadOnlySpan<double> values = BasisAt(point);
        Span<double> changes = stackalloc double[order];
        double s = (fit.Parameters[point] - basis.Middle) * basis.Stretch,
            denominatorChange = 0;
        for (int j = 0; j < order; j++)
            denominatorChange += changes[j] = PiecewiseCurve
                .Horner(numeratorChanges.AsSpan(j * order, order), s)
                .ToScalar();
        Double4 moved = Double4.Zero;
        for (int j = 0; j < order; j++)
        {
            changes[j] = (changes[j] - (values[j] * denominatorChange)) * inverseDenominators[point];
            moved += control[first + j].Cartesian() * changes[j];
        }
        for (int j = 0; j < order; j++)
            response[first + j] += ((residuals[point] * changes[j]) - (moved * values[j])) * pointWeights[point];
        return moved;
    }
}
