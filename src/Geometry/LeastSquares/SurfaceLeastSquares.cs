namespace Metaheur.Geometry;

/// <summary>Finds the control points that fit a cloud best at given parameters, knots and weights. It keeps its memory, and serves one caller at a time.</summary>
internal sealed class SurfaceLeastSquares(Double4[] points, double[] pointWeights)
{
    /// <summary>Against the data's typical pull on a control point.</summary>
    private const double Fairing = 1e-6;

    private readonly CellAssembler assembler = new();
    private readonly BandMatrix normal = new(),
        factor = new();

    public TensorSpline Solve(
        AxisBasis u,
        AxisBasis v,
        Uv[] parameters,
        double[]? weights = null,
        int threads = 1,
        double leastFairing = 0
    )
    {
        var control = new Double4[u.Count * v.Count];
        normal.Reset(control.Length, NetBending.HalfWidth(u, v));
        assembler.Assemble(u, v, parameters, u.Order * v.Order, Rows, normal, control, threads);

        // Only holes and ragged borders need fairing, so a full cloud is fitted without bias.
        double typical = (double)points.Length / control.Length;
        for (
            double strength = Math.Max(
                leastFairing,
                assembler.Sparsest < 4 && leastFairing == 0 ? Fairing * typical : 0
            );
            !TryFactor(strength, u, v);
            strength = Math.Max(1e3 * strength, 1e-12 * typical)
        )
        {
            if (double.IsInfinity(strength))
                throw new InvalidOperationException("The knots, weights or parameters are not finite.");
        }

        factor.Solve(control);
        return new TensorSpline(
            u.Order - 1,
            v.Order - 1,
            u.Knots,
            v.Knots,
            [.. control.Select((point, k) => point.Homogeneous(weights?[k] ?? 1))]
        );

        void Rows(int cellU, int cellV, ReadOnlySpan<int> items, CellSystem system)
        {
            Span<double> inU = stackalloc double[u.Order],
                inV = stackalloc double[v.Order],
                cellWeights = stackalloc double[u.Order * v.Order];
            for (int k = 0; k < cellWeights.Length; k++)
            {
                system.Unknowns[k] = ((cellU + (k / v.Order)) * v.Count) + cellV + (k % v.Order);
                cellWeights[k] = weights?[system.Unknowns[k]] ?? 1;
            }

            foreach (int item in items)
            {
                u.Values(cellU, parameters[item].U, inU);
                v.Values(cellV, parameters[item].V, inV);
                double root = Math.Sqrt(pointWeights[item]),
                    total = 0;
                Span<double> row = system.AddRow(points[item] * root);
                for (int i = 0, k = 0; i < inU.Length; i++)
                {
                    for (int j = 0; j < inV.Length; j++, k++)
                        total += row[k] = inU[i] * inV[j] * cellWeights[k];
                }

                Vectors.Scale(row, root / total);
            }
        }
    }

    private bool TryFactor(double fairing, AxisBasis u, AxisBasis v)
    {
        factor.CopyFrom(normal);
        foreach (var (controls, factors) in fairing > 0 ? NetBending.Of(u, v) : [])
        {
            for (int i = 0; i < controls.Length; i++)
            {
                factor[controls[i], controls[i]] += 1e-9 * fairing;
                for (int j = 0; j <= i; j++)
                    factor[controls[i], controls[j]] += fairing * factors[i] * factors[j];
            }
        }

        return factor.TryFactor(fairing > 0 ? 0 : 1e-13);
    }
}
