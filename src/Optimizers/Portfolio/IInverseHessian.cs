namespace Metaheur.Optimizers;

/// <summary>H, an estimate of the inverse of the Hessian. It has no value before its first update.</summary>
internal interface IInverseHessian
{
    bool HasValue { get; }

    /// <summary>H times a vector.</summary>
    double[] Times(double[] vector);

    /// <summary>Changes H so that Hy = s.</summary>
    /// <param name="s">The step that was taken.</param>
    /// <param name="y">The change in the gradient over that step.</param>
    /// <param name="curvature">sᵀy, which is positive.</param>
    void Update(double[] s, double[] y, double curvature);
}
