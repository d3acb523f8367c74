namespace Metaheur.Optimizers;

/// <summary>
/// A curve cut at knots into segments that can be changed independently, and so in parallel, and joined again.
/// Each segment finds its own local minima, and the work of a round is linear in the length of the curve.
/// What lies beside a cut cannot change, so the cuts fall elsewhere in each round.
/// </summary>
internal sealed class Segmentation
{
    /// <summary>A curve of fewer segments' length than this is left whole. Empirical.</summary>
    private const double FewestSegmentsToCut = 1.5;

    /// <summary>The cuts shift together by up to this share of a segment, so the end ones keep over half.</summary>
    private const double LargestShift = 0.45;

    private readonly Segment whole;

    /// <summary>The first sample of each segment, and then the count of samples. Empty if the curve is whole.</summary>
    private readonly int[] firstSamples = [];

    /// <param name="curve">The whole curve.</param>
    /// <param name="spansPerSegment">About how long a segment is.</param>
    /// <param name="seamMayMove">Whether a closed curve's parameters may be shifted.</param>
    /// <param name="random">Places the cuts and the seam.</param>
    public Segmentation(Segment curve, int spansPerSegment, bool seamMayMove, Rng random)
    {
        whole = curve;
        if (curve.Spline.Periodic && seamMayMove)
        {
            whole = MoveSeam(curve, random.Next(curve.Spans));
            int start = Array.FindIndex(whole.Samples, sample => sample.IsPinned);
            whole = whole with { StartKnot = whole.Parameters[start] };
        }
        if (whole.Spans < FewestSegmentsToCut * spansPerSegment)
        {
            Segments = [whole];
            return;
        }

        if (whole.Spline.Periodic)
            whole = StartSamplesAtSeam(whole);
        int[] bounds = ChooseBounds(spansPerSegment, random);
        firstSamples = FirstSamples(bounds);
        Segments = new Segment[bounds.Length - 1];
        for (int i = 0; i < Segments.Length; i++)
            Segments[i] = Slice(bounds[i], bounds[i + 1], firstSamples[i], firstSamples[i + 1]);
    }

    public Segment[] Segments { get; }

    /// <summary>
    /// The whole curve from a version of each segment, with its own samples and its seam at its start.
    /// </summary>
    public Segment Join(Segment[] versions)
    {
        Segment joined = Concatenate(versions) with { StartKnot = double.NaN };
        if (!(whole.StartKnot > 0))
            return joined;
        int spansBeforeStart = Array.IndexOf(joined.Spline.Knots, whole.StartKnot) - joined.Degree;
        return MoveSeam(joined, spansBeforeStart);
    }

    private Segment Concatenate(Segment[] versions)
    {
        if (firstSamples.Length == 0)
            return versions[0] with { Samples = whole.Samples };

        // Each segment's first control points, as many as the degree, are the last of the one before.
        int degree = whole.Degree;
        double[] knots =
        [
            .. whole.Spline.Knots[..degree],
            .. versions.SelectMany(segment => segment.Spline.Knots[degree..segment.Count]),
            .. whole.Spline.Knots[whole.Count..],
        ];
        Double4[] control =
        [
            .. versions[0].Spline.Control[..degree],
            .. versions.SelectMany(segment => segment.Spline.Control[degree..]),
        ];
        Spline spline = whole.Spline with { Knots = knots, Control = control };
        return new Segment(spline, whole.Samples, JoinParameters(versions));
    }

    private double[] JoinParameters(Segment[] versions)
    {
        double[] parameters = [.. whole.Parameters];
        for (int index = 0; index < versions.Length; index++)
        {
            Segment segment = versions[index];
            int sliceStart = firstSamples[index] - (segment.CutAtStart ? 1 : 0);
            for (int sample = firstSamples[index]; sample < firstSamples[index + 1]; sample++)
            {
                if (segment.Samples[sample - sliceStart].Weight > 0)
                    parameters[sample] = segment.Parameters[sample - sliceStart];
            }
        }

        return parameters;
    }

    /// <summary>The same closed curve with its seam some spans further on.</summary>
    private static Segment MoveSeam(Segment curve, int spans)
    {
        Spline spline = curve.Spline;
        int period = curve.Spans;
        double seam = spline.Knots[spline.Degree + spans];
        double Shifted(double u) => u - seam - Math.Floor(u - seam);

        double[] interior = new double[period - 1];
        for (int i = 0; i < interior.Length; i++)
            interior[i] = Shifted(spline.Knots[spline.Degree + ((spans + i + 1) % period)]);
        var control = new Double4[spline.Count];
        for (int i = 0; i < control.Length; i++)
            control[i] = spline.Control[(spans + i) % period];

        double[] knots = KnotVector.Around(interior, spline.Degree, periodic: true);
        return curve with
        {
            Spline = spline with { Knots = knots, Control = control },
            Parameters = Array.ConvertAll(curve.Parameters, Shifted),
        };
    }

    /// <summary>A closed curve's samples from its seam on, with parameters that run past it and do not wrap.</summary>
    private static Segment StartSamplesAtSeam(Segment curve)
    {
        int first = Array.IndexOf(curve.Parameters, curve.Parameters.Min());
        double[] parameters = [.. curve.Parameters[first..], .. curve.Parameters[..first]];
        for (int i = 1; i < parameters.Length; i++)
            parameters[i] -= Seam.PeriodsIn(parameters[i] - parameters[i - 1]);
        return curve with { Samples = [.. curve.Samples[first..], .. curve.Samples[..first]], Parameters = parameters };
    }

    /// <summary>The indices of the knots at which segments meet, between those of the curve's start and end.</summary>
    private int[] ChooseBounds(int spansPerSegment, Rng random)
    {
        int segments = Math.Max(2, (int)Math.Round((double)whole.Spans / spansPerSegment));
        double length = (double)whole.Spans / segments;
        double shift = random.Uniform(-LargestShift, LargestShift);

        List<int> bounds = [whole.Degree];
        for (int i = 1; i < segments; i++)
        {
            int wanted = whole.Degree + (int)((i + shift) * length);
            if (FreeKnotNear(wanted) is { } cut && cut != bounds[^1])
                bounds.Add(cut);
        }

        bounds.Add(whole.Count);
        return [.. bounds];
    }

    /// <summary>Null in a run of corners. Going on to the next free knot would cut there in every round.</summary>
    private int? FreeKnotNear(int wanted)
    {
        for (int knot = wanted; knot <= wanted + whole.Degree; knot++)
        {
            if (whole.IsKnotFree(knot))
                return knot;
        }

        return null;
    }

    /// <summary>Noise can put samples out of order, so a segment begins at the first sample to reach it.</summary>
    private int[] FirstSamples(int[] bounds)
    {
        double[] reached = [.. whole.Parameters];
        for (int i = 1; i < reached.Length; i++)
            reached[i] = Math.Max(reached[i - 1], reached[i]);

        int[] cuts = bounds[1..^1];
        return [0, .. cuts.Select(cut => Monotone.FirstAtOrAbove(reached, whole.Spline.Knots[cut])), reached.Length];
    }

    /// <summary>
    /// The spans from one knot to another, with their samples and one more beyond each cut. A sample that lies outside
    /// is pinned to the cut and has no weight: it only keeps the curve from straying on the way there.
    /// </summary>
    private Segment Slice(int fromKnot, int toKnot, int firstSample, int endSample)
    {
        Spline spline = whole.Spline;
        int degree = spline.Degree;
        bool cutAtStart = spline.Periodic || fromKnot > degree;
        bool cutAtEnd = spline.Periodic || toKnot < spline.Count;
        double start = spline.Knots[fromKnot];
        double end = spline.Knots[toKnot];

        List<Sample> samples = [];
        List<double> parameters = [];
        void Add(int index, double u, bool isInside)
        {
            Sample sample = whole.Samples[(index + whole.Samples.Length) % whole.Samples.Length];
            samples.Add(isInside ? sample : sample with { Weight = 0, IsPinned = true });
            parameters.Add(u);
        }

        if (cutAtStart)
            Add(firstSample - 1, start, isInside: false);
        for (int i = firstSample; i < endSample; i++)
        {
            double u = whole.Parameters[i];
            Add(i, Math.Clamp(u, start, end), isInside: u >= start && u <= end);
        }

        if (cutAtEnd)
            Add(endSample, end, isInside: false);

        double[] knots = spline.Knots[(fromKnot - degree)..(toKnot + degree + 1)];
        Double4[] control = spline.Control[(fromKnot - degree)..toKnot];
        return new Segment(new Spline(degree, knots, control), [.. samples], [.. parameters], cutAtStart, cutAtEnd)
        {
            StartKnot = whole.StartKnot,
            BeyondCuts = (Math.Min(start, ParameterOf(firstSample - 1)), Math.Max(end, ParameterOf(endSample))),
        };
    }

    /// <summary>One place beyond either end, the samples of a closed curve repeat a period away.</summary>
    private double ParameterOf(int sample)
    {
        double[] parameters = whole.Parameters;
        if (sample < 0)
            return parameters[^1] - 1;
        return sample < parameters.Length ? parameters[sample] : parameters[0] + 1;
    }
}
