using static Metaheur.Optimizers.Tests.Outlines;
using static Metaheur.Optimizers.Tests.Traces;

namespace Metaheur.Optimizers.Tests;

/// <summary>
/// Fits of flawed samples of random smooth outlines, judged against the outlines that they came from.
/// </summary>
public class RandomOutlineTests
{
    private const double Tolerance = 2e-3;

    public static MatrixTheoryData<string, int> Flaws =>
        new(["rounded", "noisy", "sparse", "uneven"], [1, 2, 3, 4, 5, 6]);

    [Theory]
    [MemberData(nameof(Flaws))]
    public void A_fit_turns_and_runs_about_as_far_as_the_true_outline(string flaw, int seed)
    {
        var random = new Rng((ulong)seed);
        Func<double, Point> outline = Blob(random);
        PointSet points = Flawed(outline, flaw, random);
        CurveOptions options = (seed % 3) switch
        {
            0 => new() { Tolerance = Tolerance },
            1 => new() { ControlPoints = 16 },
            _ => new(),
        };

        CurveFit fit = CurveFitter.Fit(points, options, Fast);
        Point[] trace = fit.Curve.Trace();
        PointSet truth = Of(1000, outline);
        Assert.NotEqual(false, fit.ToleranceMet);
        Assert.InRange(Turning(trace) - Turning(truth), -120, 120);
        Assert.InRange(Length(trace) / Length(truth), 0.98, 1.02);
        Assert.InRange(FarthestFrom(truth, fit.Curve.Samples(500)), 0, 0.05);
        Assert.InRange(FarthestFrom(points, fit.Curve.Samples(500)), 0, 1.001 * fit.Deviation);
    }

    /// <summary>Most of a circle with three random harmonics.</summary>
    private static Func<double, Point> Blob(Rng random)
    {
        (int Order, double Size, double Phase)[] harmonics =
        [
            .. Enumerable.Range(2, 3).Select(order => (order, random.Uniform(0, 0.3 / order), random.Uniform(0, 2))),
        ];
        double Radius(double turns) => 1 + harmonics.Sum(h => h.Size * double.CosPi((2 * h.Order * turns) + h.Phase));
        return t => Radius(0.9 * t) * Circle(0.9 * t);
    }

    private static PointSet Flawed(Func<double, Point> outline, string flaw, Rng random) =>
        flaw switch
        {
            "rounded" => new(
                Of(150, outline).Select(point => new Point(Math.Round(point.X, 3), Math.Round(point.Y, 3)))
            ),
            "noisy" => Noisy(Of(150, outline), Tolerance / 4),
            "sparse" => Of(20, outline),
            _ => new(Enumerable.Range(0, 90).Select(_ => random.NextDouble()).Concat([0, 1]).Order().Select(outline)),
        };
}
