namespace Metaheur.Problems;

/// <summary>The random parts of one BBOB instance, and the transformations that the functions are composed of. Each changes a point in place.</summary>
internal sealed class BbobInstance(int function, int instance, int dimension)
{
    public delegate void Transform(Span<double> z);

    public int Dimension => dimension;

    /// <summary>Functions 4 and 18 are variants of 3 and 17, and share their seeds.</summary>
    public long Seed { get; } = (function is 4 or 18 ? function - 1 : function) + (10000L * instance);

    public double OptimalValue =>
        Math.Clamp(
            Math.Floor((100 * 100 * LegacyRandom.Normal(1, Seed)[0] / LegacyRandom.Normal(1, Seed + 1)[0]) + 0.5) / 100,
            -1000,
            1000
        );

    public Transform R => Rotation(Seed + 1_000_000);

    public Transform Q => Rotation(Seed);

    /// <summary>The function that transforms a copy of the point and then applies a formula, with a penalty outside [−5, 5].</summary>
    public static Objective Compose(Transform[] transforms, Objective formula, double penalty = 0) =>
        x =>
        {
            Span<double> z = stackalloc double[x.Length];
            x.CopyTo(z);
            foreach (Transform transform in transforms)
                transform(z);
            return formula(z) + (penalty == 0 ? 0 : penalty * Formulas.Excess(x, 5, 2));
        };

    public static Transform Subtract(double[] point) => z => Vectors.AddScaled(z, -1, point);

    public static Transform Multiply(double[] factors) =>
        z =>
        {
            for (int i = 0; i < z.Length; i++)
                z[i] *= factors[i];
        };

    /// <summary>T_osz.</summary>
    public static double Oscillated(double x)
    {
        double log = Math.Log(Math.Abs(x));
        return x == 0
            ? 0
            : Math.CopySign(
                Math.Exp(log + (0.049 * (Math.Sin((x > 0 ? 10 : 5.5) * log) + Math.Sin((x > 0 ? 7.9 : 3.1) * log)))),
                x
            );
    }

    public static void Oscillate(Span<double> z)
    {
        foreach (ref double value in z)
            value = Oscillated(value);
    }

    /// <summary>T_asy.</summary>
    public static Transform Skew(double beta) =>
        z =>
        {
            for (int i = 0; i < z.Length; i++)
                z[i] = z[i] > 0 ? Math.Pow(z[i], 1 + (beta * i / (z.Length - 1) * Math.Sqrt(z[i]))) : z[i];
        };

    public double[] Optimum(long seedOffset = 0) =>
        Array.ConvertAll(LegacyRandom.Uniform(dimension, Seed + seedOffset), u =>
            (8 * Math.Floor(1e4 * u) / 1e4) - 4 is not 0 and var x ? x : -1e-5
        );

    /// <summary>From 1 to <paramref name="last"/> in equal ratios.</summary>
    public double[] Ramp(double last) =>
        [.. Enumerable.Range(0, dimension).Select(i => Math.Pow(last, i / (dimension - 1.0)))];

    /// <summary>Λ^α.</summary>
    public Transform Stretch(double alpha) => Multiply(Ramp(Math.Sqrt(alpha)));

    private Transform Rotation(long seed)
    {
        double[][] columns = LegacyRandom.Rotation(dimension, seed);
        return z =>
        {
            Span<double> product = stackalloc double[z.Length];
            for (int j = 0; j < z.Length; j++)
                Vectors.AddScaled(product, z[j], columns[j]);
            product.CopyTo(z);
        };
    }
}
