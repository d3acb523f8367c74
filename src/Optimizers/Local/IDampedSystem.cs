namespace Metaheur.Optimizers;

/// <summary>
/// Solves (JᵀJ + λ·I)·step = Jᵀr for any damping λ, where J is the scaled Jacobian and r the residuals. The
/// solution points uphill, so it is subtracted from the variables.
/// </summary>
internal interface IDampedSystem
{
    /// <summary>Writes the step. Returns its length, and how fast the logarithm of that falls as λ grows.</summary>
    (double Length, double Slope) Solve(double damping, double[] step);
}
