namespace Metaheur.Optimizers;

/// <summary>Li and others' adaptive placement, as Zhang and others summarise it. It never looks at the error; a size or a tolerance only says when to stop.</summary>
[Named("li-knots", "Knots at inflections, refined until the polygon through them turns little")]
internal sealed record InflectionKnots : CurveMethod
{
    [Setting(
        "With neither a size nor a tolerance, refine until no turn exceeds this many degrees",
        Min = 0.1,
        Max = 180
    )]
    public double Angle { get; init; } = 30;

    internal override Vary? PreferredVary => Vary.Knots;

    protected override IEnumerable<double[]> Knots(CurveSearch search)
    {
        Polyline line = search.Data.ToPolyline();
        KnotDensity turning = line.CurvatureIntegral(1);
        List<double> breaks = [0, .. Inflections(line).Take(search.SpansNear(int.MaxValue) - 1), 1];
        double Points(int span) =>
            Monotone.IndexOf(line.Parameters, breaks[span + 1]) - Monotone.IndexOf(line.Parameters, breaks[span]);
        double Turn(int span) =>
            Polyline.Turn(
                line.PointAt(breaks[span]),
                line.PointAt(turning.Halfway(breaks[span], breaks[span + 1])),
                line.PointAt(breaks[span + 1])
            );
        while (true)
        {
            int[] roomy = [.. Enumerable.Range(0, breaks.Count - 1).Where(span => Points(span) >= 2)];
            int sharpest = roomy.Length > 0 ? roomy.MaxBy(Turn) : Enumerable.Range(0, breaks.Count - 1).MaxBy(Points),
                count = breaks.Count - 1 + search.Degree;
            bool isFlat = roomy.Length == 0 || Turn(sharpest) <= double.DegreesToRadians(Angle),
                isFull = count == search.MostControlPoints;
            if (
                isFull
                || (
                    count >= search.Task.SmallestCount
                    && search.Task.Objective.Goal switch
                    {
                        FitGoal.Noise => isFlat,
                        FitGoal.Size => false,
                        _ => true,
                    }
                )
            )
            {
                yield return search.Around(breaks[1..^1]);
                if (search.Task.Objective.Goal == FitGoal.Noise)
                    yield break;
            }

            // At a corner all the turning is in one place, and the span would be cut ever finer beside it.
            double from = breaks[sharpest],
                to = breaks[sharpest + 1];
            breaks.Insert(
                sharpest + 1,
                Math.Clamp(turning.Halfway(from, to), double.Lerp(from, to, 0.1), double.Lerp(from, to, 0.9))
            );
        }
    }

    /// <summary>Where the curvature vector turns over, after a low-pass filter against noise.</summary>
    private static IEnumerable<double> Inflections(Polyline line)
    {
        Double4[] bends = line.Bends;
        for (int pass = 0; pass < 8; pass++)
            bends =
            [
                .. bends.Select(
                    (bend, i) => (bends[Math.Max(i - 1, 0)] + (bend * 2) + bends[Math.Min(i + 1, bends.Length - 1)]) / 4
                ),
            ];
        double flat = 0.01 * bends.Average(bend => bend.Length());
        int[] curved = [.. Enumerable.Range(0, bends.Length).Where(i => bends[i].Length() > flat)];
        return curved
            .Zip(curved.Skip(1))
            .Where(pair => bends[pair.First].Dot(bends[pair.Second]) < 0)
            .Select(pair => 0.5 * (line.Parameters[pair.First] + line.Parameters[pair.Second]));
    }
}
