namespace Metaheur.Optimizers;

/// <summary>
/// The usual form removal of surface metrology, and the baseline of <see cref="BezierNlls"/>: least squares on the
/// terms uⁱvʲ with i + j up to the degree. It is saved as the Bézier patch that equals it.
/// </summary>
[Named("polynomial", "One polynomial of a total degree over the base plane")]
internal sealed record TotalDegreePolynomial : SinglePatch
{
    /// <summary>Added to the diagonal for each point, so that terms which the points leave open become zero.</summary>
    private const double Ridge = 1e-12;

    /// <summary>One would do in exact arithmetic; more keep the change of basis well conditioned.</summary>
    private const int NodesPerControlPoint = 4;

    protected override void FitOn(SurfaceSearch search, AxisBasis bernstein)
    {
        Double4[] coefficients = Coefficients(search.Data, bernstein.Order - 1);
        search.Submit(AsPatch(coefficients, bernstein));
    }

    private static Double4[] Coefficients(SurfaceData data, int degree)
    {
        int terms = (degree + 1) * (degree + 2) / 2;
        var system = new CellSystem(terms);
        for (int k = 0; k < terms; k++)
            system.Unknowns[k] = k;
        for (int i = 0; i < data.Count; i++)
        {
            double root = Math.Sqrt(data.Weights[i]);
            WriteTerms(data.Parameters[i], degree, root, system.AddRow(data.Points[i] * root));
        }
        system.Flush();

        var normal = new BandMatrix();
        var coefficients = new Double4[terms];
        normal.Reset(terms, terms);
        system.MoveInto(normal, coefficients);
        for (int k = 0; k < terms; k++)
            normal[k, k] += Ridge * data.Count;
        normal.TryFactor();
        normal.Solve(coefficients);
        return coefficients;
    }

    /// <summary>The patch holds the polynomial exactly, so fitting it on a grid of Chebyshev nodes finds it.</summary>
    private static TensorSpline AsPatch(Double4[] coefficients, AxisBasis bernstein)
    {
        int count = NodesPerControlPoint * bernstein.Order;
        double[] nodes = [.. Enumerable.Range(0, count).Select(k => 0.5 * (1 - Portable.CosPi(k / (count - 1.0))))];
        var terms = new double[coefficients.Length];
        Double4[] samples = [.. nodes.SelectMany(_ => nodes, ValueAt)];
        return GridLeastSquares.Surface(bernstein, bernstein, nodes, nodes, samples)!;

        Double4 ValueAt(double u, double v)
        {
            WriteTerms(new Uv(u, v), bernstein.Order - 1, 1, terms);
            Double4 sum = coefficients[0] * terms[0];
            for (int k = 1; k < terms.Length; k++)
                sum += coefficients[k] * terms[k];
            return sum;
        }
    }

    /// <summary>
    /// Products of Chebyshev polynomials, which span what the monomials do and are far better conditioned.
    /// </summary>
    private static void WriteTerms(Uv at, int degree, double factor, Span<double> row)
    {
        Span<double> inU = stackalloc double[degree + 1];
        Span<double> inV = stackalloc double[degree + 1];
        WriteChebyshev((2 * at.U) - 1, inU);
        WriteChebyshev((2 * at.V) - 1, inV);
        int term = 0;
        for (int i = 0; i <= degree; i++)
        {
            for (int j = 0; i + j <= degree; j++)
                row[term++] = factor * inU[i] * inV[j];
        }
    }

    private static void WriteChebyshev(double x, Span<double> values)
    {
        values[0] = 1;
        values[1] = x;
        for (int k = 2; k < values.Length; k++)
            values[k] = (2 * x * values[k - 1]) - values[k - 2];
    }
}
