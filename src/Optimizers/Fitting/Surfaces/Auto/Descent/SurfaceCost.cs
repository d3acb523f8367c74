namespace Metaheur.Optimizers;

/// <summary>
/// What one descent lowers: the weighted sum of (2 / power) · (distance / unit)^power over the samples, the bending
/// of the control net (fairing), and the squared shortfalls of the <see cref="SurfaceGuards"/>. The unit is the present
/// error. That makes fairing light on exact data and firmer on noisy data, while across holes it decides alone.
/// The constants are empirical.
/// </summary>
internal sealed class SurfaceCost(
    SurfaceTask task,
    SurfaceGuards guards,
    SampledSurface start,
    double unit,
    double power,
    int threads
)
{
    /// <summary>Reaching out of the box by this much of the extent costs as much as a probe that turns over.</summary>
    public const double ReachScale = 0.02;

    /// <summary>Beside the largest distance most samples cost nothing, so fairing is lighter at high powers.</summary>
    private const double FairingAtHighPowers = 0.01;

    /// <summary>A net of fewer cells must bend far more than its surface does, and is let off.</summary>
    private const double CellsForFullFairing = 64;

    /// <summary>The power of its share of those cells by which it is let off.</summary>
    private const double FairingFalloff = 1.5;

    /// <summary>A guard must outweigh the many samples that it competes with, and does so by this factor.</summary>
    private const double GuardDominance = 30;

    /// <summary>The guards stiffen with this power of their strictness.</summary>
    private const double StrictnessPower = 4;

    /// <summary>Projections are coarser than in the final measurement, since every step repeats them.</summary>
    private const double ProjectionAccuracy = 1e-5;

    public SurfaceTask Task => task;

    public SurfaceGuards Guards => guards;

    public double Unit => unit;

    public double Power => power;

    public int Threads => threads;

    public Bend[] Bends { get; } = NetBending.Of(start.Surface.U, start.Surface.V);

    public double BendStiffness { get; } = FairingOf(start) * (power > 2 ? FairingAtHighPowers : 1);

    public double GuardStiffness { get; } =
        GuardDominance * Portable.Pow(guards.Strictness, StrictnessPower) * Math.Max(1, SamplesPerProbe(start, guards));

    public SurfaceBox Box { get; } = guards.BoxFor(start.Surface, start.MaxError);

    private double ExcusedError { get; } = SurfaceSoundness.ExcusedError(task, start.MaxError);

    /// <summary>The stiffness at which a bend of one cell's size costs as much as one typical sample.</summary>
    public static double FairingOf(SampledSurface fit) =>
        fit.Cells * Math.Min(1, Portable.Pow(fit.Cells / CellsForFullFairing, FairingFalloff));

    /// <summary>
    /// The fit with its distances and cost, and its samples at their closest places if they may slide.
    /// </summary>
    public SampledSurface Measure(SampledSurface fit)
    {
        (Uv[] parameters, double[] distances, double sampleCost) = MeasureSamples(task, fit, unit, power, threads);

        Double4[] net = Array.ConvertAll(fit.Spline.Control, Lanes.Cartesian);
        double bending = 0;
        foreach (Bend bend in Bends)
            bending += bend.Of(net).SquaredLength();

        double penalty = BendStiffness * bending;
        bool isFolded = false;
        List<int> strained = [];
        for (int probe = 0; probe < guards.Probes.Length; probe++)
        {
            SurfaceJet jet = fit.Surface.JetAt(guards.Probes[probe]);
            Double4 shortfalls = guards.FoldGuardAt(probe).Shortfalls(jet);
            Double4 overreach = Box.WayBack(jet.Point) / ReachScale;
            double stray = Math.Max(0, GapAt(jet, guards.Probes[probe]).Stray - 1);
            double strain = shortfalls.SquaredLength() + overreach.SquaredLength() + (stray * stray);
            penalty += GuardStiffness * strain;
            if (strain > 0)
                strained.Add(probe);
            isFolded |= Vector256.GreaterThanOrEqualAny(shortfalls, Double4.One);
        }

        return fit with
        {
            Parameters = parameters,
            Distances = distances,
            Cost = sampleCost + penalty,
            IsFolded = isFolded,
            StrainedProbes = strained.ToArray(),
        };
    }

    /// <summary>The fit with only its distances, which a cost needs before it can be set up.</summary>
    public static SampledSurface WithDistances(SurfaceTask task, SampledSurface fit, int threads)
    {
        (Uv[] parameters, double[] distances, _) = MeasureSamples(task, fit, unit: 1, power: 2, threads);
        return fit with { Parameters = parameters, Distances = distances };
    }

    public FacetGap GapAt(in SurfaceJet jet, Uv at) => task.Layout.Facets.GapAt(jet, at, ExcusedError);

    private static double SamplesPerProbe(SampledSurface fit, SurfaceGuards guards) =>
        (double)fit.Points.Length / Math.Max(guards.Probes.Length, 1);

    private static (Uv[] Parameters, double[] Distances, double Cost) MeasureSamples(
        SurfaceTask task,
        SampledSurface fit,
        double unit,
        double power,
        int threads
    )
    {
        PiecewiseSurface surface = fit.Surface;
        Double4[] points = fit.Points;
        bool slide = task.MeasuresClosest;
        Uv[] parameters = slide ? [.. fit.Parameters] : fit.Parameters;
        var distances = new double[points.Length];
        var costs = new double[points.Length];
        Workers.ForChunks(points.Length, threads, (first, end) =>
        {
            for (int i = first; i < end; i++)
            {
                Double4 offset = slide
                    ? surface.Descend(points[i], ref parameters[i], ProjectionAccuracy, fit.Held?[i] ?? Held.None)
                    : points[i] - surface.JetAt(parameters[i]).Point;
                distances[i] = offset.Length();
                double squared = distances[i] * distances[i] / (unit * unit);
                costs[i] = squared * PowerNorm.Emphasis(squared, power);
            }
        });
        return (parameters, distances, Vectors.Dot(costs, fit.Weights) * 2 / power);
    }
}
