namespace Metaheur.Optimizers;

/// <summary>
/// The jumps between local minima. Apart from an insertion, an edit leaves only a guess of the control points, so its
/// result must be refitted before it is of any use. The numbers are empirical.
/// </summary>
internal static class KnotEdits
{
    /// <summary>An inserted knot stays this share of its span away from both ends.</summary>
    private const double InsertionMargin = 0.25;

    /// <summary>This share of the mean gap is added to each before it is perturbed, so a tiny gap can open.</summary>
    private const double GapPadding = 0.05;

    /// <summary>A restart blends knots that follow the samples with even ones, which keeps them apart.</summary>
    private const double ShareBySamples = 0.8;
    private const double ShareEven = 0.2;

    /// <summary>The same shape with a knot near u, or null if there is no room outside the neighbours' part.</summary>
    public static Segment? Insert(Segment segment, double u)
    {
        int firstSpan = segment.CutAtStart ? (2 * segment.Degree) - 1 : 0;
        int lastSpan = segment.Count - (segment.CutAtEnd ? segment.Degree : 1);
        if (lastSpan < firstSpan)
            return null;

        int span = Math.Clamp(segment.Spline.SpanOf(u), firstSpan, lastSpan);
        double from = segment.Spline.Knots[span];
        double to = segment.Spline.Knots[span + 1];
        if (to - from < KnotSpacing.NarrowestSpanToSplit)
            return null;

        double margin = InsertionMargin * (to - from);
        return segment with { Spline = segment.Spline.WithKnot(Math.Clamp(u, from + margin, to - margin)) };
    }

    /// <summary>
    /// Replaces a run by <paramref name="change"/> more or fewer knots whose density has the same shape.
    /// Taking one from a run of one simply deletes it.
    /// </summary>
    public static Segment Respace(KnotRun run, int change)
    {
        double[] old = run.WithNeighbours();
        double[] knots = new double[run.Count + change];
        for (int i = 0; i < knots.Length; i++)
            knots[i] = Quantile(old, i + 1, parts: knots.Length + 1);
        return run.ReplaceBy(knots);
    }

    /// <summary>Scales each gap of a run by a log-normal factor, keeping the run's whole width.</summary>
    /// <param name="run">The knots to move.</param>
    /// <param name="deviation">Of the factors' logarithms.</param>
    /// <param name="carriesSamples">
    /// The samples' parameters go along, which changes the curve's speed and not the knots' places on it.
    /// </param>
    /// <param name="random">Draws the factors.</param>
    public static Segment Perturb(KnotRun run, double deviation, bool carriesSamples, Rng random)
    {
        double[] old = run.WithNeighbours();
        double meanGap = (old[^1] - old[0]) / (old.Length - 1);
        double[] gapSums = new double[old.Length];
        for (int i = 1; i < old.Length; i++)
        {
            double paddedGap = old[i] - old[i - 1] + (GapPadding * meanGap);
            gapSums[i] = gapSums[i - 1] + (paddedGap * Portable.Exp(deviation * random.Normal()));
        }

        double[] moved = Array.ConvertAll(gapSums, sum => Interpolation.Lerp(old[0], old[^1], sum / gapSums[^1]));
        if (!carriesSamples)
            return run.ReplaceBy(moved[1..^1]);

        Segment edited = run.ReplaceBy(moved[1..^1], oldParameterOf: u => Remap(u, moved, old));
        return edited with { Parameters = Array.ConvertAll(run.Segment.Parameters, u => Remap(u, old, moved)) };
    }

    /// <summary>
    /// Starts a stretch afresh: its samples get parameters by chord length, and its knots, with
    /// <paramref name="added"/> more, hold about equally many samples. Nothing of the old shape is kept but its ends,
    /// so with enough knots this leads to a sound fit, however tangled the stretch was.
    /// </summary>
    public static Segment Restart(KnotRun run, int added)
    {
        Segment segment = run.Segment;
        double from = segment.Spline.Knots[run.First - 1];
        double to = segment.Spline.Knots[run.Last + 1];
        if (SamplesBetween(segment, from, to) is not { } inside)
            return segment;

        var (first, last) = inside;
        Double4[] path =
        [
            segment.Spline.PointAt(from),
            .. segment.Samples[first..(last + 1)].Select(sample => sample.Point),
            segment.Spline.PointAt(to),
        ];
        double[] byChord = Array.ConvertAll(Parameterization.Chord.Assign(path), share =>
            Interpolation.Lerp(from, to, share)
        );
        if (!Vectors.AllFinite(byChord))
            return segment;

        double[] parameters = [.. segment.Parameters];
        for (int i = first; i <= last; i++)
        {
            if (!segment.Samples[i].IsPinned)
                parameters[i] = byChord[i - first + 1];
        }

        double[] knots = new double[run.Count + added];
        int spans = knots.Length + 1;
        for (int i = 1; i < spans; i++)
        {
            double even = Interpolation.Lerp(from, to, (double)i / spans);
            knots[i - 1] = (ShareBySamples * Quantile(byChord, i, spans)) + (ShareEven * even);
        }

        return run.ReplaceBy(knots) with
        {
            Parameters = parameters,
        };
    }

    /// <summary>Scales each weight that is the segment's own by a log-normal factor.</summary>
    public static Segment PerturbWeights(Segment segment, double deviation, Rng random)
    {
        double[] factors = new double[segment.Spline.DistinctCount];
        for (int i = 0; i < factors.Length; i++)
            factors[i] = segment.IsControlShared(i) ? 1 : Portable.Exp(deviation * random.Normal());

        Double4[] control = [.. segment.Spline.Control.Select((point, i) => point * factors[i % factors.Length])];
        return segment with { Spline = segment.Spline with { Control = control } };
    }

    /// <summary>
    /// The first and last unpinned sample between two parameters. Null if there is none, or if those between them
    /// mostly lie elsewhere, as when the stretch holds both ends of a closed curve's samples.
    /// </summary>
    private static (int First, int Last)? SamplesBetween(Segment segment, double from, double to)
    {
        bool IsInside(int i) =>
            segment.Parameters[i] > from && segment.Parameters[i] < to && !segment.Samples[i].IsPinned;

        int[] inside = [.. Enumerable.Range(0, segment.Samples.Length).Where(IsInside)];
        if (inside.Length == 0)
            return null;
        bool areScattered = inside[^1] - inside[0] > (2 * inside.Length) + 4;
        return areScattered ? null : (inside[0], inside[^1]);
    }

    /// <summary>The value that lies so many equal parts of the way through an ascending table.</summary>
    private static double Quantile(double[] values, int part, int parts) =>
        Monotone.At(values, part * (values.Length - 1.0) / parts);

    /// <summary>The piecewise linear map that takes one run of knots to another, and leaves the rest alone.</summary>
    private static double Remap(double u, double[] from, double[] to) =>
        u > from[0] && u < from[^1] ? Monotone.At(to, Monotone.IndexOf(from, u)) : u;
}
