namespace Metaheur.Optimizers;

/// <summary>Park and Lee's DOM. Knots are averages of the parameters of a growing set of dominant points, one for each control point.</summary>
[Named(
    "dominant-points",
    "Knots from dominant points: curvature peaks, then points that balance the worst segment's shape (DOM)"
)]
internal sealed record DominantPoints : CurveMethod
{
    [Setting("The weight of turning, against length, in a segment's shape index", Min = 0, Max = 1)]
    public double Turning { get; init; } = 0.8;

    [Setting("The most curvature peaks to start from; noise makes many", Min = 0)]
    public int Peaks { get; init; } = 8;

    internal override Vary? PreferredVary => Vary.Knots;

    protected override IEnumerable<double[]> Knots(CurveSearch search)
    {
        Polyline line = search.Data.ToPolyline();
        double[] u = line.Parameters;
        var (turning, length) = (line.CurvatureIntegral(1), line.CurvatureIntegral(0));
        var shapeIndex = new KnotDensity(u, i =>
            double.Lerp(length.At(u[i + 1]) - length.At(u[i]), turning.At(u[i + 1]) - turning.At(u[i]), Turning)
        );
        List<int> dominant =
        [
            0,
            .. line.CurvaturePeaks().Take(Math.Min(Peaks, search.MostControlPoints / 2) - 1).Order(),
            line.Count - 1,
        ];

        bool TrySplitAround(int point)
        {
            int next = dominant.BinarySearch(point) is var found && found < 0 ? ~found : Math.Max(found, 1);
            var (start, end) = (dominant[next - 1], dominant[next]);
            if (end - start > 1)
                dominant.Insert(
                    next,
                    Math.Clamp(
                        (int)Math.Round(Monotone.IndexOf(u, shapeIndex.Halfway(u[start], u[end]))),
                        start + 1,
                        end - 1
                    )
                );
            return end - start > 1;
        }

        while (dominant.Count < search.Task.SmallestCount && dominant.Count < line.Count)
            TrySplitAround(dominant.Zip(dominant.Skip(1)).MaxBy(segment => segment.Second - segment.First).Second);
        do yield return search.Around(
            KnotPlacement.Interior(
                KnotRule.Averaged,
                [.. dominant.Select(i => u[i])],
                search.Degree,
                Math.Max(dominant.Count, search.Task.SmallestCount)
            )
        );
        while (
            search.WorstFirst().Any(point => TrySplitAround(Monotone.FirstAtOrAbove(u, search.Data.Parameters[point])))
        );
    }
}
