namespace Metaheur.Optimizers;

/// <summary>
/// The estimate of L-BFGS, for too many variables for a matrix. It keeps the last few updates, and applies them to a
/// vector by the two-loop recursion.
/// </summary>
internal sealed class LimitedInverseHessian : IInverseHessian
{
    /// <summary>The customary number.</summary>
    private const int MostUpdates = 10;

    /// <summary>Oldest first.</summary>
    private readonly List<(double[] S, double[] Y, double Curvature)> updates = [];

    public bool HasValue => updates.Count > 0;

    public double[] Times(double[] vector)
    {
        double[] product = [.. vector];
        var alphas = new double[updates.Count];
        for (int k = updates.Count - 1; k >= 0; k--)
        {
            alphas[k] = Vectors.Dot(updates[k].S, product) / updates[k].Curvature;
            Vectors.AddScaled(product, -alphas[k], updates[k].Y);
        }

        // Before these updates, H is the multiple of the identity that best fits the last of them.
        Vectors.Scale(product, updates[^1].Curvature / Vectors.Dot(updates[^1].Y, updates[^1].Y));

        for (int k = 0; k < updates.Count; k++)
        {
            double beta = Vectors.Dot(updates[k].Y, product) / updates[k].Curvature;
            Vectors.AddScaled(product, alphas[k] - beta, updates[k].S);
        }
        return product;
    }

    public void Update(double[] s, double[] y, double curvature)
    {
        if (updates.Count == MostUpdates)
            updates.RemoveAt(0);
        updates.Add((s, y, curvature));
    }
}
