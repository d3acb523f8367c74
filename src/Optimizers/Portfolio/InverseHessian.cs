namespace Metaheur.Optimizers;

/// <summary>H, the BFGS estimate of the inverse of the Hessian. It has no value before its first update.</summary>
internal sealed class InverseHessian(int dimension)
{
    /// <summary>
    /// H stays positive definite only if sᵀy > 0. Below this cosine between s and y, rounding may decide that sign.
    /// </summary>
    private const double LeastCosine = 1e-12;

    private readonly double[] hy = new double[dimension];
    private double[][] rows = [];

    public bool HasValue => rows.Length > 0;

    /// <summary>One element of H times a vector.</summary>
    public double RowTimes(int row, double[] vector) => Vectors.Dot(rows[row], vector);

    /// <summary>H += ((1 + yᵀHy / sᵀy)·s·sᵀ − Hy·sᵀ − s·(Hy)ᵀ) / sᵀy, after which Hy = s.</summary>
    /// <param name="s">The step that was taken.</param>
    /// <param name="y">The change in the gradient over that step.</param>
    public void Update(double[] s, double[] y)
    {
        double curvature = Vectors.Dot(s, y);
        bool curvesUpwards = curvature > LeastCosine * Vectors.Norm(s) * Vectors.Norm(y);
        if (!curvesUpwards)
            return;
        if (!HasValue)
            StartAsMultipleOfIdentity(Vectors.Dot(s, s) / curvature);

        for (int i = 0; i < dimension; i++)
            hy[i] = RowTimes(i, y);
        double alongStep = 1 + (Vectors.Dot(y, hy) / curvature);
        for (int i = 0; i < dimension; i++)
        {
            Vectors.AddScaled(rows[i], ((alongStep * s[i]) - hy[i]) / curvature, s);
            Vectors.AddScaled(rows[i], -s[i] / curvature, hy);
        }
    }

    private void StartAsMultipleOfIdentity(double diagonal)
    {
        rows = JaggedArray.Zeros(dimension, dimension);
        for (int i = 0; i < dimension; i++)
            rows[i][i] = diagonal;
    }
}
