namespace Metaheur.Optimizers;

/// <summary>Random maps of the points' parameters, from which a descent may reach another minimum.</summary>
internal static class ParameterWarp
{
    /// <summary>The standard deviation of a random warp's coefficients. Empirical.</summary>
    private const double WarpDeviation = 0.12;

    /// <summary>The parameters under a random quadratic map, stretched to fill the unit square again.</summary>
    public static Uv[] Free(Uv[] parameters, Rng random)
    {
        Double4 Coefficient() => Vector256.Create(random.Normal(), random.Normal(), 0, 0) * WarpDeviation;
        Double4 ofU = Coefficient();
        Double4 ofV = Coefficient();
        Double4 ofUU = Coefficient();
        Double4 ofUV = Coefficient();
        Double4 ofVV = Coefficient();

        var bent = new Double4[parameters.Length];
        for (int i = 0; i < bent.Length; i++)
        {
            // About the centre u and v reach only a half, so the quadratic terms are doubled to match the others.
            double u = parameters[i].U - 0.5;
            double v = parameters[i].V - 0.5;
            Double4 affine = Vector256.Create(u, v, 0, 0) + (ofU * u) + (ofV * v);
            Double4 quadratic = (ofUU * u * u) + (ofUV * u * v) + (ofVV * v * v);
            bent[i] = affine + (quadratic * 2);
        }

        (Double4 low, Double4 high) = UnitFrame.Box(bent);
        return Array.ConvertAll(bent, point =>
        {
            Double4 share = (point - low) / (high - low);
            return new Uv(share[0], share[1]);
        });
    }

    /// <summary>The parameters under a random map that keeps each side of the unit square on itself.</summary>
    public static Uv[] WithinBorder(Uv[] parameters, Rng random)
    {
        // The map t + a·t·(1 − t) ascends while a is within ±1. Its factor a varies across the other direction.
        double Factor() => random.Uniform(-1, 1);
        static double Bent(double t, double across, double[] factors) =>
            t + (Interpolation.Lerp(factors[0], factors[1], across) * t * (1 - t));

        double[] inU = [Factor(), Factor()];
        double[] inV = [Factor(), Factor()];
        return Array.ConvertAll(parameters, at => new Uv(Bent(at.U, at.V, inU), Bent(at.V, at.U, inV)));
    }
}
