namespace Metaheur.Optimizers;

/// <summary>
/// What one descent lowers: the sum of (distance / unit)^power, with fairing and guards. Measuring distance in the present error
/// makes fairing light on exact data and firmer on noisy data, while across holes it decides alone.
/// </summary>
internal sealed class SheetCost(
    SurfaceTask task,
    SheetGuards guards,
    Sheet start,
    double unit,
    double power,
    int threads
)
{
    /// <summary>Reaching past the margin by this much of the extent costs as much as a probe that turns over.</summary>
    public const double ReachScale = 0.02;

    public SurfaceTask Task => task;

    public SheetGuards Guards => guards;

    public double Unit => unit;

    public double Power => power;

    public int Threads => threads;

    public Bend[] Bends { get; } = NetBending.Of(start.Surface.U, start.Surface.V);

    /// <summary>Beside the largest distance most points cost nothing, so fairing is lighter then.</summary>
    public double BendStiffness { get; } = FairingOf(start) * (power > 2 ? 0.01 : 1);

    /// <summary>A guard must outweigh the many points that it competes with.</summary>
    public double GuardStiffness { get; } =
        30 * Math.Max(1, (double)start.Points.Length / Math.Max(guards.Probes.Length, 1));

    /// <summary>A bend of one cell's size costs as much as one typical point. A net of few cells must bend far more than its surface does, and is let off.</summary>
    public static double FairingOf(Sheet sheet) => sheet.Cells * Math.Min(1, Math.Pow(sheet.Cells / 64.0, 1.5));

    /// <summary>The sheet with its distances and cost, and with its points at their closest places if they may slide.</summary>
    public Sheet Measure(Sheet sheet)
    {
        (PiecewiseSurface surface, Double4[] points, bool slide) = (sheet.Surface, sheet.Points, task.MeasuresClosest);
        Uv[] feet = slide ? [.. sheet.Feet] : sheet.Feet;
        double[] distances = new double[points.Length],
            costs = new double[points.Length];
        Workers.ForChunks(points.Length, threads, (first, end) =>
        {
            for (int i = first; i < end; i++)
            {
                distances[i] = (
                    slide
                        ? surface.Descend(points[i], ref feet[i], accuracy: 1e-5)
                        : points[i] - surface.JetAt(feet[i]).Point
                ).Length();
                double squared = distances[i] * distances[i] / (unit * unit);
                costs[i] = squared * PowerNorm.Emphasis(squared, power);
            }
        });

        Double4[] net = Array.ConvertAll(sheet.Spline.Control, Lanes.Cartesian);
        double penalty = BendStiffness * Bends.Sum(bend => bend.Of(net).SquaredLength());
        bool isFolded = false;
        for (int probe = 0; probe < guards.Probes.Length; probe++)
        {
            SurfaceJet jet = surface.JetAt(guards.Probes[probe]);
            Double4 folds = guards.BearingAt(probe).Folds(jet);
            penalty +=
                GuardStiffness * (folds.SquaredLength() + (guards.WayBack(jet.Point) / ReachScale).SquaredLength());
            isFolded |= Vector256.GreaterThanOrEqualAny(folds, Double4.One);
        }

        return sheet with
        {
            Feet = feet,
            Distances = distances,
            Cost = (Vectors.Dot(costs, sheet.Weights) * 2 / power) + penalty,
            IsFolded = isFolded,
        };
    }
}
