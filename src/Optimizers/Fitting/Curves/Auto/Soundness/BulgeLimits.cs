namespace Metaheur.Optimizers;

/// <summary>
/// Says how far a curve may bulge from the chord between two samples: a share of the chord's length, which is larger
/// where the data turns. This is a rule of thumb for what the points imply, not a bound on the shape they came from.
/// </summary>
/// <param name="ends">Whether the samples form a loop, and whether tangents are given.</param>
/// <param name="isPlane">Whether a turn is to the left or the right.</param>
/// <param name="abscissas">For y of x, the parameter of each of the outline's samples; otherwise null.</param>
internal sealed class BulgeLimits(CurveEnds ends, bool isPlane, double[]? abscissas)
{
    /// <summary>The share where the data runs straight. Empirical.</summary>
    private const double LeastShare = 0.03;

    /// <summary>A little more than the bulge of a circle through the corners of a square, which is 0.207.</summary>
    private const double MostShare = 0.22;

    /// <summary>
    /// Twice the bulge of an arc, which is about a quarter of the angle at which it leaves its chord.
    /// </summary>
    private const double SharePerRadian = 0.5;

    /// <summary>
    /// A chord this many times as long as its neighbour is a run: a side, or a gap in the data. Empirical.
    /// </summary>
    private const double RunRatio = 3;

    /// <summary>Sets <see cref="Sample.AllowedBulge"/> on consecutive samples of a whole curve.</summary>
    public void Assign(Sample[] samples)
    {
        for (int i = 0; i < samples.Length; i++)
        {
            samples[i] = abscissas is null
                ? WithBulge(samples, i)
                : samples[i] with
                {
                    AllowedBulge = GraphChordLength(samples, i, abscissas) * MostShare,
                };
        }
    }

    private Sample WithBulge(Sample[] samples, int i)
    {
        // A given tangent need not agree with the chord.
        double length = ChordLength(samples, i);
        if ((i == 0 && ends.StartTangent is not null) || (i == samples.Length - 2 && ends.EndTangent is not null))
            return samples[i] with { AllowedBulge = length * MostShare, Turning = 0 };

        // A run gets no more room for nothing than the chords beside it suggest, so a straight side stays straight.
        double beside = Math.Max(ChordLength(samples, i - 1), ChordLength(samples, i + 1));
        double free = LeastShare * (beside > 0 ? Math.Min(length, RunRatio * beside) : length);
        Departure atStart = DepartureAt(samples, i, outwards: -1);
        Departure atEnd = DepartureAt(samples, i + 1, outwards: +1);
        double share = SharePerRadian * Math.Max(atStart.Angle, atEnd.Angle);
        return samples[i] with
        {
            AllowedBulge = Math.Min(free + (share * length), MostShare * length),
            Turning = (sbyte)(isPlane && atStart.Side == atEnd.Side ? atStart.Side : 0),
        };
    }

    /// <summary>How a fair curve would leave a chord at one of its ends.</summary>
    private Departure DepartureAt(Sample[] samples, int end, int outwards)
    {
        // The turn at a corner is taken by the corner, and warrants no bulge beside it.
        if (IsCornerOrEnd(samples, end))
            return default;
        Double4 chord = PointAt(samples, end) - PointAt(samples, end - outwards);
        Double4 neighbour = PointAt(samples, end + outwards) - PointAt(samples, end);
        if (chord.Length() <= RunRatio * neighbour.Length() || IsCornerOrEnd(samples, end + outwards))
        {
            // The two chords share the turn between them.
            Departure whole = Departure.Between(chord, neighbour, outwards);
            return whole with { Angle = 0.5 * whole.Angle };
        }

        // Beside a run the short chords give the tangent. Noise turns it, so the calmest of a few strides counts.
        var calmest = new Departure(Angle: MostShare / SharePerRadian, Side: 0);
        foreach (int stride in (ReadOnlySpan<int>)[1, 2, 4])
        {
            if (TangentAt(samples, end, outwards * stride) is not { } tangent)
                continue;
            Departure departure = Departure.Between(chord, tangent, outwards);
            calmest = departure.Angle < calmest.Angle ? departure : calmest;
        }
        return calmest;
    }

    /// <summary>
    /// The tangent of the circle through a sample and two more a stride apart, pointing towards them. Null if they
    /// repeat each other or lie round a corner.
    /// </summary>
    private Double4? TangentAt(Sample[] samples, int i, int stride)
    {
        for (int k = 1; k < 2 * Math.Abs(stride); k++)
        {
            if (IsCornerOrEnd(samples, i + (k * Math.Sign(stride))))
                return null;
        }
        Double4 near = PointAt(samples, i + stride) - PointAt(samples, i);
        Double4 far = PointAt(samples, i + (2 * stride)) - PointAt(samples, i);
        if (near == Double4.Zero || far == Double4.Zero || near == far)
            return null;

        // Inversion about the sample makes the circle a line, which is parallel to the tangent.
        return (near / near.SquaredLength()) - (far / far.SquaredLength());
    }

    /// <summary>
    /// The samples of a function hold only y. Its rise is taken as the largest of three neighbouring ones, since a peak
    /// can lie between two equal values.
    /// </summary>
    private double GraphChordLength(Sample[] samples, int i, double[] x)
    {
        Sample next = samples[Math.Min(i + 1, samples.Length - 1)];
        double run = x[next.OutlineIndex] - x[samples[i].OutlineIndex];
        double neighbouringRise = Math.Max(ChordLength(samples, i - 1), ChordLength(samples, i + 1));
        return Portable.Hypot(run, Math.Max(ChordLength(samples, i), neighbouringRise));
    }

    private double ChordLength(Sample[] samples, int i) => (PointAt(samples, i + 1) - PointAt(samples, i)).Length();

    /// <summary>A loop has neither: its one pinned sample only marks its start.</summary>
    private bool IsCornerOrEnd(Sample[] samples, int i) => !ends.Periodic && samples[IndexOf(samples, i)].IsPinned;

    private Double4 PointAt(Sample[] samples, int i) => samples[IndexOf(samples, i)].Point;

    private int IndexOf(Sample[] samples, int i) =>
        ends.Periodic ? ((i % samples.Length) + samples.Length) % samples.Length : Math.Clamp(i, 0, samples.Length - 1);

    /// <summary>
    /// The angle between a chord and a direction, and 1 or −1 as a plane curve turns left or right by it.
    /// </summary>
    private readonly record struct Departure(double Angle, int Side)
    {
        public static Departure Between(Double4 chord, Double4 direction, int outwards) =>
            new(Polyline.Turn(-chord, Double4.Zero, direction), outwards * Math.Sign(chord.Cross(direction)[2]));
    }
}
