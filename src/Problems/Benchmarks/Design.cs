using static Metaheur.Problems.Formulas;

namespace Metaheur.Problems;

public enum DesignFunction
{
    /// <summary>Shell and head thickness in sixteenths of an inch, inner radius, and length.</summary>
    PressureVessel,

    /// <summary>Wire diameter, coil diameter, and active coils.</summary>
    Spring,

    /// <summary>Weld thickness and length, and bar height and thickness.</summary>
    WeldedBeam,
}

/// <summary>Constrained engineering designs in their usual forms. Each constraint is divided by its limit, and the optima are the best known.</summary>
[Named("design", "Constrained engineering designs: pressure vessel, spring and welded beam")]
public sealed record Design : ProblemSource
{
    [Setting("Which design")]
    public DesignFunction Function { get; init; }

    public override string Label => SettingText.Format(Function)!;

    public override Problem Create() =>
        Function switch
        {
            DesignFunction.PressureVessel => new Benchmark(new Bounds([1, 1, 10, 10], [99, 99, 200, 200]), VesselCost)
            {
                Constraints = new Constraints(3, VesselLimits),
                Integers = [0, 1],
                KnownOptimum = 6059.714335048436,
            },
            DesignFunction.Spring => new Benchmark(new Bounds([0.05, 0.25, 2], [2, 1.3, 15]), x =>
                (x[2] + 2) * x[1] * x[0] * x[0]
            )
            {
                Constraints = new Constraints(4, SpringLimits),
                KnownOptimum = 0.012665232788319,
            },
            _ => new Benchmark(new Bounds([0.1, 0.1, 0.1, 0.1], [2, 10, 10, 2]), x =>
                (1.10471 * x[0] * x[0] * x[1]) + (0.04811 * x[2] * x[3] * (14 + x[1]))
            )
            {
                Constraints = new Constraints(7, BeamLimits),
                KnownOptimum = 1.724852308597364,
            },
        };

    private static double VesselCost(ReadOnlySpan<double> x)
    {
        double shell = x[0] / 16,
            head = x[1] / 16,
            radius = x[2],
            length = x[3];
        return (0.6224 * shell * radius * length)
            + (1.7781 * head * radius * radius)
            + (3.1661 * shell * shell * length)
            + (19.84 * shell * shell * radius);
    }

    private static void VesselLimits(ReadOnlySpan<double> x, Span<double> g)
    {
        g[0] = (0.0193 * x[2] / (x[0] / 16)) - 1;
        g[1] = (0.00954 * x[2] / (x[1] / 16)) - 1;
        g[2] = 1 - (Math.PI * x[2] * x[2] * (x[3] + (4 * x[2] / 3)) / 1_296_000);
    }

    private static void SpringLimits(ReadOnlySpan<double> x, Span<double> g)
    {
        double wire = x[0],
            coil = x[1],
            turns = x[2];
        g[0] = 1 - (Math.Pow(coil, 3) * turns / (71785 * Math.Pow(wire, 4)));
        g[1] =
            (((4 * coil) - wire) * coil / (12566 * Math.Pow(wire, 3) * (coil - wire))) + (1 / (5108 * wire * wire)) - 1;
        g[2] = 1 - (140.45 * wire / (coil * coil * turns));
        g[3] = ((wire + coil) / 1.5) - 1;
    }

    private static void BeamLimits(ReadOnlySpan<double> x, Span<double> g)
    {
        const double Load = 6000,
            Span = 14,
            Young = 30e6,
            Shear = 12e6;
        double weld = x[0],
            length = x[1],
            height = x[2],
            thickness = x[3];
        double radius = double.Hypot(length, weld + height) / 2,
            inertia = 2 * Math.Sqrt(2) * weld * length * ((length * length / 12) + Square((weld + height) / 2));
        double direct = Load / (Math.Sqrt(2) * weld * length),
            twist = Load * (Span + (length / 2)) * radius / inertia;
        double buckling =
            4.013
            * Young
            * height
            * Math.Pow(thickness, 3)
            / (6 * Span * Span)
            * (1 - (height / (2 * Span) * Math.Sqrt(Young / (4 * Shear))));
        g[0] = (Math.Sqrt((direct * direct) + (direct * twist * length / radius) + (twist * twist)) / 13_600) - 1;
        g[1] = (6 * Load * Span / (thickness * height * height) / 30_000) - 1;
        g[2] = (weld / thickness) - 1;
        g[3] = (((0.10471 * weld * weld) + (0.04811 * height * thickness * (Span + length))) / 5) - 1;
        g[4] = 1 - (weld / 0.125);
        g[5] = (4 * Load * Math.Pow(Span, 3) / (Young * Math.Pow(height, 3) * thickness) / 0.25) - 1;
        g[6] = 1 - (buckling / Load);
    }
}
