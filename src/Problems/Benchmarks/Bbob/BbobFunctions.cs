using static Metaheur.Problems.Formulas;
using static Metaheur.Problems.Transforms;

namespace Metaheur.Problems;

/// <summary>
/// The 24 functions of Hansen, Finck, Ros and Auger, "Real-Parameter Black-Box Optimization Benchmarking 2009:
/// Noiseless Functions Definitions", less their optimal values.
/// </summary>
/// <remarks>
/// Each transforms x into z, and applies a formula to z. Transformations are listed in the order in which they apply,
/// which is from right to left in the definitions. Each method makes its function for an instance f.
/// Q and R are named for the seeds that COCO draws them from, which the definitions' letters do not always follow.
/// </remarks>
internal static class BbobFunctions
{
    public static string NameOf(int function) => Definition(function).Name;

    public static Objective Create(int function, BbobInstance instance) => Definition(function).Create(instance);

    private static (string Name, Func<BbobInstance, Objective> Create) Definition(int function) =>
        function switch
        {
            // Separable.
            1 => ("Sphere", ShiftedSphere),
            2 => ("Ellipsoid", Ellipsoid),
            3 => ("Rastrigin", SeparableRastrigin),
            4 => ("BuecheRastrigin", BuecheRastrigin),
            5 => ("LinearSlope", LinearSlope),

            // Of low or moderate conditioning.
            6 => ("AttractiveSector", AttractiveSector),
            7 => ("StepEllipsoid", StepEllipsoid),
            8 => ("Rosenbrock", ShiftedRosenbrock),
            9 => ("RosenbrockRotated", RotatedRosenbrock),

            // Unimodal, of high conditioning.
            10 => ("EllipsoidRotated", RotatedEllipsoid),
            11 => ("Discus", Discus),
            12 => ("BentCigar", BentCigar),
            13 => ("SharpRidge", SharpRidge),
            14 => ("DifferentPowers", DifferentPowers),

            // Multimodal, with adequate global structure.
            15 => ("RastriginRotated", RotatedRastrigin),
            16 => ("Weierstrass", Weierstrass),
            17 => ("Schaffers10", f => Schaffers(f, condition: 10)),
            18 => ("Schaffers1000", f => Schaffers(f, condition: 1000)),
            19 => ("GriewankRosenbrock", GriewankRosenbrock),

            // Multimodal, with weak global structure.
            20 => ("Schwefel", CoupledSchwefel),
            21 => ("Gallagher101", f => Gallagher(f, peaks: 101, globalCondition: Math.Sqrt(1000), reach: 5)),
            22 => ("Gallagher21", f => Gallagher(f, peaks: 21, globalCondition: 1000, reach: 4.9)),
            23 => ("Katsuura", Katsuura),
            24 => ("LunacekBiRastrigin", LunacekBiRastrigin),
            _ => throw new ArgumentOutOfRangeException(nameof(function)),
        };

    private static Objective ShiftedSphere(BbobInstance f) => Compose([f.Shift], Sphere);

    private static Objective Ellipsoid(BbobInstance f) => Compose([f.Shift, Oscillate, f.Stretch(1e6)], Sphere);

    private static Objective SeparableRastrigin(BbobInstance f) =>
        Compose([f.Shift, Oscillate, Skew(0.2), f.Stretch(10)], Rastrigin);

    /// <summary>The first, third and further odd variables have a positive optimum, and are steeper above it.</summary>
    private static Objective BuecheRastrigin(BbobInstance f)
    {
        static void SteepenOdd(Span<double> z)
        {
            for (int i = 0; i < z.Length; i += 2)
                z[i] *= z[i] > 0 ? 10 : 1;
        }

        double[] optimum = f.Optimum();
        for (int i = 0; i < optimum.Length; i += 2)
            optimum[i] = Math.Abs(optimum[i]);
        return Compose([Subtract(optimum), Oscillate, f.Stretch(10), SteepenOdd], Rastrigin, penalty: 100);
    }

    /// <summary>It falls towards a corner of the domain, and is flat beyond it.</summary>
    private static Objective LinearSlope(BbobInstance f)
    {
        double[] signs = Array.ConvertAll(f.Optimum(), x => (double)Math.Sign(x));
        double[] slopes = f.Ramp(10);
        Term term = (z, i) => slopes[i] * (DomainLimit - Math.Min(z[i], DomainLimit));
        return Compose([Multiply(signs)], z => Sum(z, term));
    }

    /// <summary>Each variable is a hundred times steeper where it has the sign of the optimum.</summary>
    private static Objective AttractiveSector(BbobInstance f)
    {
        double[] optimum = f.Optimum();
        void Steepen(Span<double> z)
        {
            for (int i = 0; i < z.Length; i++)
                z[i] *= z[i] * optimum[i] > 0 ? 100 : 1;
        }

        return Compose([f.Shift, f.Q, f.Stretch(10), f.R, Steepen], z => Portable.Pow(Oscillated(Sphere(z)), 0.9));
    }

    /// <summary>An ellipsoid of rounded variables. The first, unrounded, gives the lowest plateau a slope.</summary>
    private static Objective StepEllipsoid(BbobInstance f)
    {
        static void Round(Span<double> z)
        {
            foreach (ref double value in z)
                value = Math.Abs(value) > 0.5 ? Math.Floor(value + 0.5) : Math.Floor((10 * value) + 0.5) / 10;
        }

        Objective stepped = Compose([Round, f.R, f.Stretch(100)], Sphere);
        double Formula(ReadOnlySpan<double> z) => 0.1 * Math.Max(Math.Abs(z[0]) / 1e4, stepped(z));
        return Compose([f.Shift, f.Q, f.Stretch(10)], Formula, penalty: 1);
    }

    private static Objective ShiftedRosenbrock(BbobInstance f)
    {
        double[] optimum = Array.ConvertAll(f.Optimum(), x => 0.75 * x);
        return Compose([Subtract(optimum), RosenbrockScaling(f, offset: 1)], Rosenbrock);
    }

    private static Objective RotatedRosenbrock(BbobInstance f) =>
        Compose([f.Q, RosenbrockScaling(f, offset: 0.5)], Rosenbrock);

    /// <summary>max(1, √n / 8) z + offset.</summary>
    private static Transform RosenbrockScaling(BbobInstance f, double offset)
    {
        double scale = Math.Max(1, Math.Sqrt(f.Dimension) / 8);
        return z =>
        {
            foreach (ref double value in z)
                value = (scale * value) + offset;
        };
    }

    private static Objective RotatedEllipsoid(BbobInstance f) =>
        Compose([f.Shift, f.R, Oscillate, f.Stretch(1e6)], Sphere);

    private static Objective Discus(BbobInstance f) =>
        Compose([f.Shift, f.R, Oscillate], z => (1e6 * Square(z[0])) + Sphere(z[1..]));

    private static Objective BentCigar(BbobInstance f)
    {
        double[] optimum = f.Optimum(BbobInstance.SecondSeedOffset);
        return Compose([Subtract(optimum), f.R, Skew(0.5), f.R], z => Square(z[0]) + (1e6 * Sphere(z[1..])));
    }

    private static Objective SharpRidge(BbobInstance f) =>
        Compose([f.Shift, f.Q, f.Stretch(10), f.R], z => Square(z[0]) + (100 * Vectors.Norm(z[1..])));

    /// <summary>The powers run evenly from 2 to 6.</summary>
    private static Objective DifferentPowers(BbobInstance f)
    {
        Term term = (z, i) => Portable.Pow(Math.Abs(z[i]), 2 + (4.0 * i / (z.Length - 1)));
        return Compose([f.Shift, f.R], z => Math.Sqrt(Sum(z, term)));
    }

    private static Objective RotatedRastrigin(BbobInstance f) =>
        Compose([f.Shift, f.R, Oscillate, Skew(0.2), f.Q, f.Stretch(10), f.R], Rastrigin);

    /// <summary>Twelve waves, each half as high as the last and three times as frequent.</summary>
    private static Objective Weierstrass(BbobInstance f)
    {
        static double Formula(ReadOnlySpan<double> z)
        {
            double sum = 0;
            foreach (double value in z)
            {
                double height = 1;
                double frequency = 1;
                for (int k = 0; k < 12; k++)
                {
                    // Each cosine is −1 at the optimum, so adding 1 subtracts the definition's f₀.
                    sum += height * (Portable.Cos(2 * Math.PI * frequency * (value + 0.5)) + 1);
                    height /= 2;
                    frequency *= 3;
                }
            }

            return 10 * Portable.Pow(sum / z.Length, 3);
        }

        return Compose([f.Shift, f.R, Oscillate, f.Q, f.Stretch(0.01), f.R], Formula, penalty: 10.0 / f.Dimension);
    }

    private static Objective Schaffers(BbobInstance f, double condition)
    {
        Term term = (z, i) =>
        {
            double s = Portable.Hypot(z[i - 1], z[i]);
            return Math.Sqrt(s) * (1 + Portable.Pow(Portable.Sin(50 * Portable.Pow(s, 0.2)), 2));
        };
        double Formula(ReadOnlySpan<double> z) => Portable.Pow(Sum(z, term, from: 1) / (z.Length - 1), 2);
        return Compose([f.Shift, f.R, Skew(0.5), f.Q, f.Stretch(condition)], Formula, penalty: 10);
    }

    /// <summary>Griewank's function of each of Rosenbrock's terms.</summary>
    private static Objective GriewankRosenbrock(BbobInstance f)
    {
        Term term = (z, i) =>
        {
            double s = RosenbrockTerm(z, i);
            return (s / 4000) - Portable.Cos(s);
        };
        double Formula(ReadOnlySpan<double> z) => 10 + (10 * Sum(z, term, from: 1) / (z.Length - 1));
        return Compose([f.Q, RosenbrockScaling(f, offset: 0.5)], Formula);
    }

    /// <summary>Schwefel's function on [−500, 500]ⁿ, with each variable coupled to the one before it.</summary>
    private static Objective CoupledSchwefel(BbobInstance f)
    {
        const double Best = 4.2096874637;
        double[] stretch = f.Ramp(Math.Sqrt(10));
        void CoupleAndStretch(Span<double> z)
        {
            // Backwards, so that each variable sees the one before it unchanged.
            for (int i = z.Length - 1; i >= 0; i--)
            {
                double coupling = i > 0 ? 0.25 * (z[i - 1] - Best) : 0;
                z[i] = 100 * ((stretch[i] * (z[i] - Best + coupling)) + Best);
            }
        }

        static double Formula(ReadOnlySpan<double> z) =>
            0.01 * (Excess(z, limit: 500, power: 2) + SchwefelDepth + (Schwefel(z) / z.Length));

        double[] twiceSigns = Array.ConvertAll(LegacyRandom.Uniform(f.Dimension, f.Seed), u => u < 0.5 ? -2.0 : 2);
        return Compose([Multiply(twiceSigns), CoupleAndStretch], Formula);
    }

    private static Objective Gallagher(BbobInstance f, int peaks, double globalCondition, double reach) =>
        Compose([f.Q], new GallagherPeaks(f, peaks, globalCondition, reach).Evaluate, penalty: 1);

    private static Objective Katsuura(BbobInstance f)
    {
        // Σ |2ʲz − round(2ʲz)| / 2ʲ, for j from 1 to 32.
        static double Sawteeth(double z)
        {
            double sum = 0;
            for (double scale = 2; scale <= 1L << 32; scale *= 2)
                sum += Math.Abs((scale * z) - Math.Round(scale * z)) / scale;
            return sum;
        }

        int n = f.Dimension;
        double exponent = 10 / Portable.Pow(n, 1.2);
        Term factor = (z, i) => Portable.Pow(1 + ((i + 1) * Sawteeth(z[i])), exponent);
        double Formula(ReadOnlySpan<double> z) => 10.0 / (n * n) * (Product(z, factor) - 1);
        return Compose([f.Shift, f.Q, f.Stretch(100), f.R], Formula, penalty: 1);
    }

    /// <summary>
    /// Rastrigin's ripples on the lower of two funnels. That around μ₀ holds the optimum. That around μ₁ is
    /// shallower but wider, as its squares are scaled by s, which is below 1. Here z is measured from μ₀.
    /// </summary>
    private static Objective LunacekBiRastrigin(BbobInstance f)
    {
        const double Mu0 = 2.5;
        double s = 1 - (1 / ((2 * Math.Sqrt(f.Dimension + 20)) - 8.2));
        double mu1 = -Math.Sqrt(((Mu0 * Mu0) - 1) / s);
        Term fromMu1 = (z, i) => Square(z[i] + Mu0 - mu1);
        Objective ripples = Compose([f.Q, f.Stretch(100), f.R], z => Rastrigin(z) - Sphere(z));
        double Formula(ReadOnlySpan<double> z)
        {
            double deepFunnel = Sphere(z);
            double wideFunnel = z.Length + (s * Sum(z, fromMu1));
            return Math.Min(deepFunnel, wideFunnel) + ripples(z);
        }

        double[] twiceSigns = Array.ConvertAll(LegacyRandom.Normal(f.Dimension, f.Seed), g => g < 0 ? -2.0 : 2);
        double[] deepCentre = [.. Enumerable.Repeat(Mu0, f.Dimension)];
        return Compose([Multiply(twiceSigns), Subtract(deepCentre)], Formula, penalty: 1e4);
    }
}
