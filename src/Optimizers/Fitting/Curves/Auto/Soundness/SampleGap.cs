using System.Runtime.CompilerServices;

namespace Metaheur.Optimizers;

/// <summary>
/// The stretch of curve between two consecutive samples, and how far it gets from their chord. A descent asks this at
/// every step, so it takes a quick look, at a few probes or none. The full check has it proved by
/// <see cref="ChordDistance"/>. The numbers are empirical.
/// </summary>
internal readonly ref struct SampleGap
{
    /// <summary>A gap gets this many probes for each span's width that it covers, on top of the least.</summary>
    private const int ProbesPerSpan = 10;

    /// <summary>The least probes in each span that a gap touches.</summary>
    private const int LeastProbesAtFirstLook = 1;
    private const int LeastProbesAtCloseLook = 5;

    /// <summary>A first look that finds this share of what is allowed is followed by a close one.</summary>
    private const double SuspiciousShare = 0.5;

    /// <summary>
    /// Against the way that the data turns, the curve may bulge by this share of what it may along with it.
    /// </summary>
    private const double DentShare = 0.2;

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

    /// <summary>The least that the curve may bulge, whichever way it does.</summary>
    public double LeastBulge => start.Turning == 0 ? start.AllowedBulge : DentShare * start.AllowedBulge;

    private CurveStretch Stretch => new(curve, atStart.Parameter, atEnd.Parameter, atStart.Span);

    /// <summary>
    /// Whether the gap lies in one span, and bends too little there to get much farther from the chord than its ends
    /// are. Most gaps do, which saves probing them. <paramref name="room"/> is how much farther it may get.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsPlainlyDirect(double room)
    {
        double step = atEnd.Parameter - atStart.Parameter;
        return atStart.Span == atEnd.Span && curve.MostAcceleration(atStart.Span) * step * step < 8 * room;
    }

    /// <summary>How far the curve may bulge on the side of a deviation.</summary>
    public double AllowedBulgeAt(in ChordDeviation deviation)
    {
        bool isDent = start.Turning * (end.Point - start.Point).Cross(deviation.Offset)[2] < 0;
        return isDent ? LeastBulge : start.AllowedBulge;
    }

    /// <summary>The place farthest from the chord, unless none is beyond <paramref name="negligible"/>.</summary>
    public ChordDeviation ProveFarthest(double negligible) =>
        ChordDistance.Farthest(Stretch, start.Point, end.Point, negligible);

    /// <summary>The probe that is farthest from the chord.</summary>
    public ChordDeviation FindFarthest(double allowed)
    {
        ChordDeviation farthest = Probe(LeastProbesAtFirstLook);
        return farthest.Offset.Length() > SuspiciousShare * allowed ? Probe(LeastProbesAtCloseLook) : farthest;
    }

    private ChordDeviation Probe(int leastProbes)
    {
        Double4 chord = end.Point - start.Point;
        double squaredChord = chord.SquaredLength();
        double perSquaredChord = squaredChord > 0 ? 1 / squaredChord : 0;
        double largestSquare = -1;
        ChordDeviation farthest = default;
        foreach (var (span, from, to) in Stretch)
        {
            int probes = (int)(ProbesPerSpan * (to - from) / curve.Width(span)) + leastProbes;
            double step = (to - from) / probes;
            for (int k = 0; k < probes; k++)
            {
                double probe = from + (step * (k + 0.5));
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
        }

        return farthest;
    }
}
