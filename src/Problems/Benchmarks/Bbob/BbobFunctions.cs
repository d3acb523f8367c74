using static Metaheur.Problems.BbobInstance;
using static Metaheur.Problems.Formulas;

namespace Metaheur.Problems;

/// <summary>
/// The 24 functions of Hansen, Finck, Ros and Auger, "Real-Parameter Black-Box Optimization Benchmarking 2009: Noiseless Functions Definitions",
/// less their optimal values. Transformations are listed in the order in which they apply.
/// </summary>
internal static class BbobFunctions
{
    public static string NameOf(int function) =>
        new[]
        {
            "Sphere",
            "Ellipsoid",
            "Rastrigin",
            "BuecheRastrigin",
            "LinearSlope",
            "AttractiveSector",
            "StepEllipsoid",
            "Rosenbrock",
            "RosenbrockRotated",
            "EllipsoidRotated",
            "Discus",
            "BentCigar",
            "SharpRidge",
            "DifferentPowers",
            "RastriginRotated",
            "Weierstrass",
            "Schaffers10",
            "Schaffers1000",
            "GriewankRosenbrock",
            "Schwefel",
            "Gallagher101",
            "Gallagher21",
            "Katsuura",
            "LunacekBiRastrigin",
        }[function - 1];

    public static Objective Create(int function, BbobInstance f)
    {
        Transform shift = Subtract(f.Optimum());
        return function switch
        {
            1 => Compose([shift], Sphere),
            2 => Compose([shift, Oscillate, f.Stretch(1e6)], Sphere),
            3 => Compose([shift, Oscillate, Skew(0.2), f.Stretch(10)], Rastrigin),
            4 => Compose(
                [
                    Subtract([.. f.Optimum().Select((x, i) => i % 2 == 0 ? Math.Abs(x) : x)]),
                    Oscillate,
                    f.Stretch(10),
                    SteepenOdd,
                ],
                Rastrigin,
                penalty: 100
            ),
            5 => LinearSlope(f),
            6 => Compose([shift, f.Q, f.Stretch(10), f.R, SteepenSector(f.Optimum())], z =>
                Math.Pow(Oscillated(Sphere(z)), 0.9)
            ),
            7 => Compose([shift, f.Q, f.Stretch(10)], StepEllipsoid(f), penalty: 1),
            8 => Compose([Subtract([.. f.Optimum().Select(x => 0.75 * x)]), ForRosenbrock(1)], Rosenbrock),
            9 => Compose([f.Q, ForRosenbrock(0.5)], Rosenbrock),
            10 => Compose([shift, f.R, Oscillate, f.Stretch(1e6)], Sphere),
            11 => Compose([shift, f.R, Oscillate], z => (1e6 * Sphere(z[..1])) + Sphere(z[1..])),
            12 => Compose([Subtract(f.Optimum(1_000_000)), f.R, Skew(0.5), f.R], z =>
                Sphere(z[..1]) + (1e6 * Sphere(z[1..]))
            ),
            13 => Compose([shift, f.Q, f.Stretch(10), f.R], z => Sphere(z[..1]) + (100 * Vectors.Norm(z[1..]))),
            14 => Compose([shift, f.R], z =>
                Math.Sqrt(Sum(z, (z, i) => Math.Pow(Math.Abs(z[i]), 2 + (4.0 * i / (z.Length - 1)))))
            ),
            15 => Compose([shift, f.R, Oscillate, Skew(0.2), f.Q, f.Stretch(10), f.R], Rastrigin),
            16 => Compose([shift, f.R, Oscillate, f.Q, f.Stretch(0.01), f.R], Weierstrass, penalty: 10.0 / f.Dimension),
            17 or 18 => Compose(
                [shift, f.R, Skew(0.5), f.Q, f.Stretch(function == 17 ? 10 : 1000)],
                Schaffers,
                penalty: 10
            ),
            19 => Compose([f.Q, ForRosenbrock(0.5)], z =>
                10 + (10 * Sum(z, (z, i) => (Valley(z, i) / 4000) - Math.Cos(Valley(z, i)), from: 1) / (z.Length - 1))
            ),
            20 => Schwefel(f),
            21 => Compose([f.Q], Gallagher(f, peaks: 101, globalCondition: Math.Sqrt(1000), reach: 5), penalty: 1),
            22 => Compose([f.Q], Gallagher(f, peaks: 21, globalCondition: 1000, reach: 4.9), penalty: 1),
            23 => Compose([shift, f.Q, f.Stretch(100), f.R], Katsuura, penalty: 1),
            _ => Lunacek(f),
        };
    }

    private static void SteepenOdd(Span<double> z)
    {
        for (int i = 0; i < z.Length; i += 2)
            z[i] *= z[i] > 0 ? 10 : 1;
    }

    private static Transform SteepenSector(double[] optimum) =>
        z =>
        {
            for (int i = 0; i < z.Length; i++)
                z[i] *= z[i] * optimum[i] > 0 ? 100 : 1;
        };

    private static Transform ForRosenbrock(double offset) =>
        z =>
        {
            foreach (ref double value in z)
                value = (Math.Max(1, Math.Sqrt(z.Length) / 8) * value) + offset;
        };

    private static Objective LinearSlope(BbobInstance f)
    {
        double[] slopes = f.Ramp(10);
        Term term = (z, i) => slopes[i] * (5 - Math.Min(z[i], 5));
        return Compose([Multiply([.. f.Optimum().Select(x => (double)Math.Sign(x))])], z => Sum(z, term));
    }

    private static Objective StepEllipsoid(BbobInstance f)
    {
        Objective stepped = Compose([Round, f.R, f.Stretch(100)], Sphere);
        return z => 0.1 * Math.Max(Math.Abs(z[0]) / 1e4, stepped(z));

        static void Round(Span<double> z)
        {
            foreach (ref double value in z)
                value = Math.Abs(value) > 0.5 ? Math.Floor(value + 0.5) : Math.Floor((10 * value) + 0.5) / 10;
        }
    }

    private static double Weierstrass(ReadOnlySpan<double> z)
    {
        double sum = 0;
        foreach (double value in z)
        {
            for (double height = 1, frequency = 1; height > 1.0 / 4096; height /= 2, frequency *= 3)
                sum += height * (Math.Cos(2 * Math.PI * frequency * (value + 0.5)) + 1);
        }

        return 10 * Math.Pow(sum / z.Length, 3);
    }

    private static double Schaffers(ReadOnlySpan<double> z)
    {
        static double Ring(double s) => Math.Sqrt(s) * (1 + Math.Pow(Math.Sin(50 * Math.Pow(s, 0.2)), 2));
        return Math.Pow(Sum(z, (z, i) => Ring(double.Hypot(z[i - 1], z[i])), from: 1) / (z.Length - 1), 2);
    }

    private static Objective Schwefel(BbobInstance f)
    {
        const double Best = 4.2096874637;
        double[] ramp = f.Ramp(Math.Sqrt(10));
        void Couple(Span<double> z)
        {
            for (int i = z.Length - 1; i >= 0; i--)
                z[i] = 100 * ((ramp[i] * (z[i] - Best + (i > 0 ? 0.25 * (z[i - 1] - Best) : 0))) + Best);
        }

        double[] signs = Array.ConvertAll(LegacyRandom.Uniform(f.Dimension, f.Seed), u => u < 0.5 ? -2.0 : 2);
        return Compose([Multiply(signs), Couple], z =>
            0.01 * (Excess(z, 500, 2) + SchwefelDepth + (Formulas.Schwefel(z) / z.Length))
        );
    }

    private static Objective Gallagher(BbobInstance f, int peaks, double globalCondition, double reach)
    {
        double[] conditions =
        [
            globalCondition,
            .. LegacyRandom.Permutation(peaks - 1, f.Seed).Select(rank => Math.Pow(1000, rank / (peaks - 2.0))),
        ];
        double[] logHeights =
        [
            Math.Log(10),
            .. Enumerable.Range(0, peaks - 1).Select(i => Math.Log(1.1 + (8.0 * i / (peaks - 2)))),
        ];
        double[][] widths =
        [
            .. conditions.Select(
                (condition, peak) =>
                    Array.ConvertAll(LegacyRandom.Permutation(f.Dimension, f.Seed + (1000 * peak)), rank =>
                        Math.Pow(condition, (rank / (f.Dimension - 1.0)) - 0.5)
                    )
            ),
        ];
        double[][] centres =
        [
            .. LegacyRandom.Uniform(f.Dimension * peaks, f.Seed).Select(u => reach * ((2 * u) - 1)).Chunk(f.Dimension),
        ];
        Vectors.Scale(centres[0], 0.8);
        Transform rotate = f.Q;
        foreach (double[] centre in centres)
            rotate(centre);
        return z =>
        {
            double highest = double.NegativeInfinity;
            for (int peak = 0; peak < peaks; peak++)
            {
                var (centre, width, distance) = (centres[peak], widths[peak], 0.0);
                for (int i = 0; i < z.Length; i++)
                    distance += width[i] * (z[i] - centre[i]) * (z[i] - centre[i]);
                highest = Math.Max(highest, logHeights[peak] - (distance / (2 * z.Length)));
            }

            return Math.Pow(Oscillated(10 - Math.Exp(highest)), 2);
        };
    }

    private static double Katsuura(ReadOnlySpan<double> z)
    {
        double product = 1;
        for (int i = 0; i < z.Length; i++)
        {
            double sum = 0;
            for (double scale = 2; scale <= 1L << 32; scale *= 2)
                sum += Math.Abs((scale * z[i]) - Math.Round(scale * z[i])) / scale;
            product *= Math.Pow(1 + ((i + 1) * sum), 10 / Math.Pow(z.Length, 1.2));
        }

        return 10.0 / (z.Length * z.Length) * (product - 1);
    }

    private static Objective Lunacek(BbobInstance f)
    {
        const double Near = 2.5;
        double depth = 1 - (1 / ((2 * Math.Sqrt(f.Dimension + 20)) - 8.2)),
            far = -Math.Sqrt(((Near * Near) - 1) / depth);
        Objective ripples = Compose([f.Q, f.Stretch(100), f.R], z => Rastrigin(z) - Sphere(z));
        Term fromFar = (z, i) => (z[i] + Near - far) * (z[i] + Near - far);
        double[] signs = Array.ConvertAll(LegacyRandom.Normal(f.Dimension, f.Seed), g => g < 0 ? -2.0 : 2);
        return Compose(
            [Multiply(signs), Subtract([.. signs.Select(_ => Near)])],
            z => Math.Min(Sphere(z), z.Length + (depth * Sum(z, fromFar))) + ripples(z),
            penalty: 1e4
        );
    }
}
