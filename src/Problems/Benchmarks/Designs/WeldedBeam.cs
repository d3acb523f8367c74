using static Metaheur.Problems.Formulas;

namespace Metaheur.Problems;

/// <summary>
/// The cheapest bar that, welded to a support, carries a load at its end. The variables are the weld's thickness and
/// length, and the bar's height and thickness. Units are inches and pounds.
/// </summary>
internal static class WeldedBeam
{
    private const double Load = 6000;
    private const double Overhang = 14;
    private const double YoungsModulus = 30e6;
    private const double ShearModulus = 12e6;

    private const double LargestShearStress = 13_600;
    private const double LargestBendingStress = 30_000;
    private const double LargestCost = 5;
    private const double ThinnestWeld = 0.125;
    private const double LargestDeflection = 0.25;

    public static Problem Create() =>
        new Benchmark(new Bounds([0.1, 0.1, 0.1, 0.1], [2, 10, 10, 2]), Cost)
        {
            Constraints = new Constraints(7, Limits),
            KnownOptimum = 1.724852308597364,
        };

    private static (double Weld, double Length, double Height, double Thickness) Named(ReadOnlySpan<double> x) =>
        (x[0], x[1], x[2], x[3]);

    private static double Cost(ReadOnlySpan<double> x)
    {
        var (weld, length, height, thickness) = Named(x);
        return (1.10471 * weld * weld * length) + BarCost(length, height, thickness);
    }

    private static void Limits(ReadOnlySpan<double> x, Span<double> g)
    {
        var (weld, length, height, thickness) = Named(x);
        double bendingStress = 6 * Load * Overhang / (thickness * height * height);
        double limitedCost = (0.10471 * weld * weld) + BarCost(length, height, thickness);
        double deflection =
            4 * Load * Portable.Pow(Overhang, 3) / (YoungsModulus * Portable.Pow(height, 3) * thickness);

        g[0] = (ShearStress(weld, length, height) / LargestShearStress) - 1;
        g[1] = (bendingStress / LargestBendingStress) - 1;
        g[2] = (weld / thickness) - 1;
        g[3] = (limitedCost / LargestCost) - 1;
        g[4] = 1 - (weld / ThinnestWeld);
        g[5] = (deflection / LargestDeflection) - 1;
        g[6] = 1 - (BucklingLoad(height, thickness) / Load);
    }

    private static double BarCost(double length, double height, double thickness) =>
        0.04811 * height * thickness * (Overhang + length);

    /// <summary>In the weld: the resultant of the load's direct shear and that of its moment.</summary>
    private static double ShearStress(double weld, double length, double height)
    {
        double radius = Portable.Hypot(length, weld + height) / 2;
        double polarInertia = 2 * Math.Sqrt(2) * weld * length * ((length * length / 12) + Square((weld + height) / 2));
        double moment = Load * (Overhang + (length / 2));
        double direct = Load / (Math.Sqrt(2) * weld * length);
        double torsion = moment * radius / polarInertia;
        return Math.Sqrt(Square(direct) + (direct * torsion * length / radius) + Square(torsion));
    }

    private static double BucklingLoad(double height, double thickness)
    {
        double slenderLoad = 4.013 * YoungsModulus * height * Portable.Pow(thickness, 3) / (6 * Overhang * Overhang);
        double correction = height / (2 * Overhang) * Math.Sqrt(YoungsModulus / (4 * ShearModulus));
        return slenderLoad * (1 - correction);
    }
}
