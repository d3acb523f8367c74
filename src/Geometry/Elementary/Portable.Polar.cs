using System.Runtime.CompilerServices;
using static Metaheur.Geometry.ElementaryTables;

namespace Metaheur.Geometry;

// A point's distance and angle, both worked out in two doubles, after scaling that keeps products in range.
// The distance is a square root and one Newton step. For the angle, symmetry leaves a slope t between 0 and 1. With c
// the nearest multiple of 1/64, atan t = atan c + atan u, where u = (t − c) / (1 + t c) and |u| ≤ 1/128.
internal static partial class Portable
{
    /// <summary>A slope whose square is lost beside 1.</summary>
    private const double NegligibleSlope = 1.0 / (1 << 30);

    public static double Hypot(double x, double y)
    {
        if (double.IsInfinity(x) || double.IsInfinity(y))
            return double.PositiveInfinity;

        double longer = Math.Max(Math.Abs(x), Math.Abs(y));
        if (!(longer > 0))
            return longer;

        double scale = SafeScale(longer);
        var square = DoubleDouble.Product(scale * x, scale * x) + DoubleDouble.Product(scale * y, scale * y);
        double root = Math.Sqrt(square.High);
        double missing = Fma(-root, root, square.High) + square.Low;
        return (root + (missing / (2 * root))) / scale;
    }

    public static double Atan2(double y, double x)
    {
        if (double.IsNaN(x) || double.IsNaN(y))
            return double.NaN;

        double run = Math.Abs(x);
        double rise = Math.Abs(y);
        DoubleDouble angle =
            rise > run ? new DoubleDouble(Pi / 2, PiLow / 2) - ShallowAngle(run, rise) : ShallowAngle(rise, run);
        if (double.IsNegative(x))
            angle = new DoubleDouble(Pi, PiLow) - angle;
        return Math.CopySign(angle.Rounded, y);
    }

    /// <summary>atan(rise / run), for 0 ≤ rise ≤ run.</summary>
    private static DoubleDouble ShallowAngle(double rise, double run)
    {
        if (rise == 0)
            return 0;
        if (rise == run)
            return new(Pi / 4, PiLow / 4);

        double slope = rise / run;
        if (slope < NegligibleSlope)
            return slope;

        double scale = SafeScale(run);
        var (steps, j) = NearestWhole(slope, AtanSteps);
        double c = steps / AtanSteps;
        DoubleDouble turnedRise = (scale * rise) - DoubleDouble.Product(c, scale * run);
        DoubleDouble turnedRun = (scale * run) + DoubleDouble.Product(c, scale * rise);
        var (u, uLow) = turnedRise / turnedRun;

        double u2 = u * u;
        double fromCube = Fma(u2, Fma(u2, -1.0 / 7, 1.0 / 5), -1.0 / 3);
        return new DoubleDouble(Atan[j], AtanLow[j]) + new DoubleDouble(u, Fma(u2 * u, fromCube, uLow));
    }

    /// <summary>
    /// A power of two that takes a length to where its square, and that square's low part, are normal.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double SafeScale(double length) =>
        length switch
        {
            > 1e120 => Math.ScaleB(1, -650),
            < 1e-120 => Math.ScaleB(1, 650),
            _ => 1,
        };
}
