namespace Metaheur.Optimizers;

/// <summary>
/// Section 4 of Alhendawi's paper: <see cref="AlgebraicCurve"/> with the control net numbered row by row.
/// </summary>
internal sealed class AlgebraicSurface(SurfaceSearch search, double lambda, Uv[] parameters)
{
    public TensorSpline Solve(double[] interiorU, double[] interiorV)
    {
        AxisBasis u = search.Task.Axis(interiorU);
        AxisBasis v = search.Task.Axis(interiorV);
        TensorSpline polynomial = search.LeastSquares(u, v, weights: null, parameters);
        Double4[] control = EquationsOn(u, v).Solve(lambda, AlgebraicCurve.LeastWeightRatio, polynomial.Control);
        return polynomial with { Control = control };
    }

    private AlgebraicFit EquationsOn(AxisBasis u, AxisBasis v)
    {
        SurfaceData data = search.Data;
        var system = new AlgebraicFit(u.Count * v.Count, NetBending.HalfWidth(u, v), data.Dimension);
        Span<double> inU = stackalloc double[u.Order];
        Span<double> inV = stackalloc double[v.Order];
        Span<double> basis = stackalloc double[u.Order * v.Order];
        Span<int> controls = stackalloc int[basis.Length];
        foreach (var (point, at) in parameters.Index())
        {
            int cellU = u.CellOf(at.U);
            int cellV = v.CellOf(at.V);
            u.Values(cellU, at.U, inU);
            v.Values(cellV, at.V, inV);
            for (int i = 0; i < u.Order; i++)
            {
                for (int j = 0; j < v.Order; j++)
                {
                    controls[(i * v.Order) + j] = ((cellU + i) * v.Count) + cellV + j;
                    basis[(i * v.Order) + j] = inU[i] * inV[j];
                }
            }
            system.Add(data.Points[point], data.Weights[point], controls, basis);
        }
        return system;
    }
}
