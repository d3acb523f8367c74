using System.Runtime.CompilerServices;

namespace Metaheur.Optimizers;

/// <summary>A place on the curve, with the way from there to the nearest point of a chord.</summary>
internal readonly record struct ChordDeviation(int Span, double Parameter, Double4 Offset);

/// <summary>
/// The stretch of curve between two consecutive samples, and how far it gets from their chord. This is found by
/// evaluating the curve at some places, the probes. It is not a bound: a narrow spike can pass between them, and a gap
/// that looks direct is not probed at all. The numbers are empirical.
/// </summary>
internal readonly ref struct SampleGap
{
    /// <summary>A gap gets this many probes for each span's width that it covers, on top of the least.</summary>
    private const int ProbesPerSpan = 10;

    /// <summary>The least probes in each span that a gap touches.</summary>
    private const int LeastProbesAtFirstLook = 1;
    private const int LeastProbesAtCloseLook = 8;

    /// <summary>A first look that finds this share of what is allowed is followed by a close one.</summary>
    private const double SuspiciousShare = 0.5;

    /// <summary>
    /// The longest gap that can pass for direct, as a share of its span, with and without velocities.
    /// </summary>
    private const double LongestDirectGap = 0.3;
    private const double LongestDirectGapWithoutVelocities = 0.1;

    /// <summary>What is left of a gap below this length is rounding.</summary>
    private const double NegligibleParameter = 1e-14;

    private readonly PiecewiseCurve curve;
    private readonly ref readonly Sample start;
    private readonly ref readonly Sample end;
    private readonly ref readonly Residual atStart;
    private readonly ref readonly Residual atEnd;

    public SampleGap(PiecewiseCurve curve, in Sample start, in Residual atStart, in Sample end, in Residual atEnd)
    {
        this.curve = curve;
        this.start = ref start;
        this.atStart = ref atStart;
        this.end = ref end;
        this.atEnd = ref atEnd;
    }

    /// <summary>
    /// A short piece of one polynomial, whose end velocities both carry it about along its own chord, has little room
    /// to stray. Most gaps pass this test, which saves probing them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsPlainlyDirect(double allowed)
    {
        double step = atEnd.Parameter - atStart.Parameter;
        if (atStart.Span != atEnd.Span || Math.Abs(step) > LongestDirectGap * curve.Width(atStart.Span))
            return false;

        // Samples that do not slide record no velocity.
        if (atStart.Velocity == Double4.Zero && atEnd.Velocity == Double4.Zero)
            return Math.Abs(step) < LongestDirectGapWithoutVelocities * curve.Width(atStart.Span);

        Double4 chord = end.Point - atEnd.Offset - (start.Point - atStart.Offset);
        double missAtStart = ((atStart.Velocity * step) - chord).SquaredLength();
        double missAtEnd = ((atEnd.Velocity * step) - chord).SquaredLength();
        return missAtStart + missAtEnd < 2 * allowed * allowed;
    }

    /// <summary>The probe that is farthest from the samples' chord.</summary>
    public ChordDeviation FindFarthest(double allowed, bool probeDensely)
    {
        if (probeDensely)
            return Probe(LeastProbesAtCloseLook);

        ChordDeviation farthest = Probe(LeastProbesAtFirstLook);
        return farthest.Offset.Length() > SuspiciousShare * allowed ? Probe(LeastProbesAtCloseLook) : farthest;
    }

    private ChordDeviation Probe(int leastProbes)
    {
        // Walk from whichever end comes first, span by span, and across the seam if need be.
        double step = SignedLength();
        double u = step >= 0 ? atStart.Parameter : atEnd.Parameter;
        int span = step >= 0 ? atStart.Span : atEnd.Span;
        double remaining = Math.Abs(step);

        Double4 chord = end.Point - start.Point;
        double squaredChord = chord.SquaredLength();
        double perSquaredChord = squaredChord > 0 ? 1 / squaredChord : 0;
        double largestSquare = -1;
        var farthest = new ChordDeviation(span, u, Double4.Zero);
        while (remaining > NegligibleParameter)
        {
            span = curve.SpanOf(u, span);
            double piece = Math.Min(remaining, curve.EndOf(span) - u);
            int probes = (int)(ProbesPerSpan * piece / curve.Width(span)) + leastProbes;
            for (int k = 0; k < probes; k++)
            {
                double probe = u + (piece * (k + 0.5) / probes);
                Double4 toStart = start.Point - curve.PointAt(span, probe);
                double along = Math.Clamp(-toStart.Dot(chord) * perSquaredChord, 0, 1);
                Double4 toChord = toStart + (chord * along);
                double square = toChord.SquaredLength();
                if (square > largestSquare)
                {
                    largestSquare = square;
                    farthest = new ChordDeviation(span, probe, toChord);
                }
            }

            remaining -= piece;
            u = curve.EndOf(span);
            if (u >= curve.End)
            {
                if (!curve.Periodic)
                    break;
                u = curve.Start;
                span = 0;
            }
        }

        return farthest;
    }

    /// <summary>In the parameter; negative if the samples are out of order.</summary>
    private double SignedLength()
    {
        double step = atEnd.Parameter - atStart.Parameter;
        if (!curve.Periodic)
            return step;

        double period = curve.End - curve.Start;
        return step - (period * Seam.PeriodsIn(step / period));
    }
}
