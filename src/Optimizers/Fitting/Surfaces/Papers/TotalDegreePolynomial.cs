namespace Metaheur.Optimizers;

/// <summary>The usual form removal of surface metrology, and the baseline of <see cref="BezierNlls"/>. It is saved as the Bézier patch that equals it.</summary>
[Named("polynomial", "One polynomial of a total degree over the base plane")]
internal sealed record TotalDegreePolynomial : SinglePatch
{
    protected override void Fit(SurfaceSearch search, AxisBasis bernstein)
    {
        (SurfaceData data, int degree) = (search.Data, bernstein.Order - 1);
        int terms = (degree + 1) * (degree + 2) / 2;
        var (system, normal, coefficients) = (new CellSystem(terms), new BandMatrix(), new Double4[terms]);
        Enumerable.Range(0, terms).ToArray().CopyTo(system.Unknowns, 0);
        for (int i = 0; i < data.Count; i++)
            Terms(
                data.Parameters[i],
                degree,
                Math.Sqrt(data.Weights[i]),
                system.AddRow(data.Points[i] * Math.Sqrt(data.Weights[i]))
            );
        system.Flush();
        normal.Reset(terms, terms);
        system.MoveInto(normal, coefficients);
        for (int k = 0; k < terms; k++)
            normal[k, k] += 1e-12 * data.Count;
        normal.TryFactor();
        normal.Solve(coefficients);

        double[] nodes =
            [.. Enumerable.Range(0, 4 * (degree + 1)).Select(k => 0.5 * (1 - double.CosPi(k / ((4.0 * degree) + 3))))],
            row = new double[terms];
        Double4[] samples =
        [
            .. nodes.SelectMany(
                _ => nodes,
                (u, v) =>
                {
                    Terms(new Uv(u, v), degree, 1, row);
                    return coefficients.Zip(row, (coefficient, term) => coefficient * term).Aggregate((a, b) => a + b);
                }
            ),
        ];
        search.Submit(GridLeastSquares.Surface(bernstein, bernstein, nodes, nodes, samples)!);
    }

    /// <summary>Products of Chebyshev polynomials, which span what the monomials do and are far better conditioned.</summary>
    private static void Terms(Uv at, int degree, double factor, Span<double> row)
    {
        Span<double> inU = stackalloc double[degree + 1],
            inV = stackalloc double[degree + 1];
        (inU[0], inU[1], inV[0], inV[1]) = (1, (2 * at.U) - 1, 1, (2 * at.V) - 1);
        for (int k = 2; k <= degree; k++)
            (inU[k], inV[k]) = ((2 * inU[1] * inU[k - 1]) - inU[k - 2], (2 * inV[1] * inV[k - 1]) - inV[k - 2]);
        for (int i = 0, term = 0; i <= degree; i++)
        {
            for (int j = 0; i + j <= degree; j++)
                row[term++] = factor * inU[i] * inV[j];
        }
    }
}
