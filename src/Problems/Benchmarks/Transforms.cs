namespace Metaheur.Problems;

/// <summary>Changes a point in place.</summary>
internal delegate void Transform(Span<double> z);

/// <summary>The transformations that BBOB's functions are composed of, apart from an instance's own.</summary>
internal static class Transforms
{
    /// <summary>BBOB's domain is [−5, 5]ⁿ.</summary>
    public const double DomainLimit = 5;

    /// <summary>
    /// The function that transforms a copy of the point, in the order given, and then applies a formula. It adds
    /// <paramref name="penalty"/> times f_pen, the squared distance of the point itself from BBOB's domain.
    /// </summary>
    public static Objective Compose(Transform[] transforms, Objective formula, double penalty = 0) =>
        x =>
        {
            Span<double> z = stackalloc double[x.Length];
            x.CopyTo(z);
            foreach (Transform transform in transforms)
                transform(z);
            return formula(z) + (penalty == 0 ? 0 : penalty * Formulas.Excess(x, DomainLimit, power: 2));
        };

    public static Transform Subtract(double[] point) => z => Vectors.AddScaled(z, -1, point);

    /// <summary>Element by element.</summary>
    public static Transform Multiply(double[] factors) =>
        z =>
        {
            for (int i = 0; i < z.Length; i++)
                z[i] *= factors[i];
        };

    /// <summary>The product of a square matrix and the point.</summary>
    public static Transform Rotate(double[][] columns) =>
        z =>
        {
            Span<double> product = stackalloc double[z.Length];
            for (int j = 0; j < z.Length; j++)
                Vectors.AddScaled(product, z[j], columns[j]);
            product.CopyTo(z);
        };

    /// <summary>T_osz, which adds small, smooth irregularities.</summary>
    public static void Oscillate(Span<double> z)
    {
        foreach (ref double value in z)
            value = Oscillated(value);
    }

    /// <summary>T_osz of one number.</summary>
    public static double Oscillated(double x)
    {
        if (x == 0)
            return 0;
        double log = Portable.Log(Math.Abs(x));
        double c1 = x > 0 ? 10 : 5.5;
        double c2 = x > 0 ? 7.9 : 3.1;
        double ripple = 0.049 * (Portable.Sin(c1 * log) + Portable.Sin(c2 * log));
        return Math.CopySign(Portable.Exp(log + ripple), x);
    }

    /// <summary>T_asy, which breaks symmetry: it raises positive variables to a power, later ones more.</summary>
    public static Transform Skew(double beta) =>
        z =>
        {
            for (int i = 0; i < z.Length; i++)
            {
                if (z[i] > 0)
                    z[i] = Portable.Pow(z[i], 1 + (beta * i / (z.Length - 1) * Math.Sqrt(z[i])));
            }
        };
}
