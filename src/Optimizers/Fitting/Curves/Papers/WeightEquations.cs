namespace Metaheur.Optimizers;

/// <summary>
/// The normal equations for a change of weights while the control points stay: equation 18 of Wang and others.
/// </summary>
/// <param name="Normal">JᵀJ, which is banded.</param>
/// <param name="RightSide">Jᵀr.</param>
internal sealed record WeightEquations(BandMatrix Normal, double[] RightSide)
{
    /// <summary>Linearises the residuals at these parameters. Null if the budget cannot cover that.</summary>
    public static WeightEquations? For(CurveSearch search, Spline spline, double[] parameters)
    {
        int unknowns = spline.DistinctCount;
        if (!search.TryPay(Price.Linearization(unknowns)))
            return null;
        var equations = new WeightEquations(new BandMatrix(), new double[unknowns]);
        equations.Normal.Reset(unknowns, spline.Degree, spline.Periodic);
        equations.AddPoints(search.Data, spline, parameters);
        return equations;
    }

    private void AddPoints(CurveData data, Spline spline, double[] parameters)
    {
        int order = spline.Degree + 1;
        Span<double> basis = stackalloc double[order];
        Span<Double4> slopes = stackalloc Double4[order];
        for (int point = 0; point < data.Count; point++)
        {
            int first = spline.BasisAt(parameters[point], basis);
            Double4 homogeneous = Double4.Zero;
            for (int j = 0; j < order; j++)
                homogeneous += spline.Control[first + j] * basis[j];
            Double4 onCurve = homogeneous.Cartesian();
            Double4 residual = data.Points[point] - onCurve;
            for (int j = 0; j < order; j++)
            {
                // (12), which the paper misprints: ∂C/∂wᵢ = Nᵢ·(Vᵢ − C) / Σ w·N.
                slopes[j] = (spline.Control[first + j].Cartesian() - onCurve) * (basis[j] / homogeneous.Weight());
                int row = (first + j) % RightSide.Length;
                RightSide[row] += data.Weights[point] * slopes[j].Dot(residual);
                for (int k = 0; k <= j; k++)
                    Normal[row, (first + k) % RightSide.Length] += data.Weights[point] * slopes[j].Dot(slopes[k]);
            }
        }
    }
}
