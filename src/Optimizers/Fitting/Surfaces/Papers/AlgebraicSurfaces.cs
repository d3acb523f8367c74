namespace Metaheur.Optimizers;

/// <summary>Section 4 of Alhendawi's paper: <see cref="LinearWeights"/> and <see cref="FreeKnots"/> with the control net numbered row by row.</summary>
internal static class AlgebraicSurfaces
{
    public static void FitWeights(SurfaceSearch search, double lambda)
    {
        foreach (var (rows, columns) in search.Sizes())
            search.Submit(Solve(search, search.Task.EvenAxis(rows), search.Task.EvenAxis(columns), lambda));
    }

    public static void FitKnots(SurfaceSearch search, FreeKnots settings)
    {
        SurfaceTask task = search.Task;
        foreach (var (rows, columns) in search.Sizes())
        {
            double[][] start =
            [
                .. new[] { rows, columns }.Select(count =>
                    KnotPlacement.Interior(KnotRule.Uniform, [], task.Degree, count)
                ),
            ];
            settings.Descend(search.Search, start, task.Data.Count * task.Data.Dimension, (knots, residuals) =>
            {
                TensorSpline spline = Solve(search, task.Axis(knots[0]), task.Axis(knots[1]), settings.Lambda);
                task.Judge(spline, task.Data.Parameters, search.Search.Threads, residuals);
                return () => search.Submit(spline);
            });
        }
    }

    private static TensorSpline Solve(SurfaceSearch search, AxisBasis u, AxisBasis v, double lambda)
    {
        (SurfaceData data, TensorSpline plain) = (search.Data, search.LeastSquares(u, v));
        var system = new AlgebraicFit(plain.Control.Length, NetBending.HalfWidth(u, v), data.Dimension);
        Span<double> inU = stackalloc double[u.Order],
            inV = stackalloc double[v.Order],
            basis = stackalloc double[u.Order * v.Order];
        Span<int> controls = stackalloc int[basis.Length];
        foreach (var (i, at) in data.Parameters.Index())
        {
            int cellU = u.CellOf(at.U),
                cellV = v.CellOf(at.V);
            u.Values(cellU, at.U, inU);
            v.Values(cellV, at.V, inV);
            for (int k = 0; k < basis.Length; k++)
                (controls[k], basis[k]) = (
                    ((cellU + (k / v.Order)) * v.Count) + cellV + (k % v.Order),
                    inU[k / v.Order] * inV[k % v.Order]
                );
            system.Add(data.Points[i], data.Weights[i], controls, basis);
        }

        return plain with
        {
            Control = system.Solve(lambda, WeightVariables.Smallest / WeightVariables.Largest, plain.Control),
        };
    }
}
