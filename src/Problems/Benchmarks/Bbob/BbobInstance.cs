namespace Metaheur.Problems;

/// <summary>The parts of a BBOB function that depend on its instance and dimension, drawn as COCO draws them.</summary>
internal sealed class BbobInstance(int function, int instance, int dimension)
{
    /// <summary>Added to <see cref="Seed"/> for a draw that is independent of the first.</summary>
    public const long SecondSeedOffset = 1_000_000;

    public int Dimension => dimension;

    /// <summary>Functions 4 and 18 are variants of 3 and 17, and share their seeds.</summary>
    public long Seed { get; } = (function is 4 or 18 ? function - 1 : function) + (10000L * instance);

    /// <summary>A random rotation.</summary>
    public Transform Q => Transforms.Rotate(LegacyRandom.Rotation(dimension, Seed));

    /// <summary>Another random rotation.</summary>
    public Transform R => Transforms.Rotate(LegacyRandom.Rotation(dimension, Seed + SecondSeedOffset));

    /// <summary>The translation that takes x_opt to the origin.</summary>
    public Transform Shift => Transforms.Subtract(Optimum());

    /// <summary>f_opt: a Cauchy number of scale 100, rounded to two decimals and kept within ±1000.</summary>
    public double OptimalValue()
    {
        double numerator = LegacyRandom.Normal(1, Seed)[0];
        double denominator = LegacyRandom.Normal(1, Seed + 1)[0];
        double hundredths = Math.Floor((100 * 100 * numerator / denominator) + 0.5);
        return Math.Clamp(hundredths / 100, -1000, 1000);
    }

    /// <summary>x_opt: uniform on a grid in [−4, 4)ⁿ, but never zero, so that each variable has a sign.</summary>
    public double[] Optimum(long seedOffset = 0)
    {
        static double Coordinate(double uniform)
        {
            double x = (8 * Math.Floor(1e4 * uniform) / 1e4) - 4;
            return x == 0 ? -1e-5 : x;
        }

        return Array.ConvertAll(LegacyRandom.Uniform(dimension, Seed + seedOffset), Coordinate);
    }

    /// <summary>A factor for each variable, from 1 to <paramref name="last"/> in equal ratios.</summary>
    public double[] Ramp(double last) =>
        [.. Enumerable.Range(0, dimension).Select(i => Portable.Pow(last, i / (dimension - 1.0)))];

    /// <summary>Λ^α, the diagonal matrix that gives a sphere the condition number α.</summary>
    public Transform Stretch(double alpha) => Transforms.Multiply(Ramp(Math.Sqrt(alpha)));
}
