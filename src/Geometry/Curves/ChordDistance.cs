namespace Metaheur.Geometry;

/// <summary>A place on a curve, with the way from there to the nearest point of a chord.</summary>
internal readonly record struct ChordDeviation(int Span, double Parameter, Double4 Offset);

/// <summary>
/// Finds how far a stretch of curve gets from a chord, with proof. A piece of width δ stays within M·δ²/8 of the line
/// between its ends, where M bounds the acceleration, and along that line the distance to the chord is convex. So a
/// piece is halved until its ends and that margin show that it holds nothing worse than what is known.
/// </summary>
internal struct ChordDistance
{
    /// <summary>The farthest place is found to within this share of its distance.</summary>
    public const double Accuracy = 5e-4;

    /// <summary>Each halving quarters the margin, so after this many it is rounding.</summary>
    private const int MostHalvings = 24;

    private readonly PiecewiseCurve curve;
    private readonly Double4 start;
    private readonly Double4 chord;
    private readonly double perSquaredChord;
    private readonly double negligible;
    private ChordDeviation farthest;
    private double largest;

    private ChordDistance(PiecewiseCurve curve, Double4 start, Double4 end, double negligible)
    {
        this.curve = curve;
        this.start = start;
        this.negligible = negligible;
        chord = end - start;
        perSquaredChord = chord == Double4.Zero ? 0 : 1 / chord.SquaredLength();
        largest = -1;
    }

    /// <summary>
    /// The farthest place of a stretch from the chord between two points. No place is farther than both it and
    /// <paramref name="negligible"/>, to within <see cref="Accuracy"/>.
    /// </summary>
    public static ChordDeviation Farthest(CurveStretch stretch, Double4 start, Double4 end, double negligible)
    {
        var search = new ChordDistance(stretch.Curve, start, end, negligible);
        foreach (var (span, from, to) in stretch)
            search.Explore(span, from, to, search.Visit(span, from), search.Visit(span, to), MostHalvings);
        return search.farthest;
    }

    private void Explore(int span, double from, double to, double atFrom, double atTo, int halvings)
    {
        double margin = curve.MostAcceleration(span) * (to - from) * (to - from) / 8;
        bool mayHideWorse = Math.Max(atFrom, atTo) + margin > Math.Max(negligible, largest) * (1 + Accuracy);
        if (!mayHideWorse || halvings == 0)
            return;
        double middle = 0.5 * (from + to);
        double atMiddle = Visit(span, middle);
        Explore(span, from, middle, atFrom, atMiddle, halvings - 1);
        Explore(span, middle, to, atMiddle, atTo, halvings - 1);
    }

    private double Visit(int span, double u)
    {
        Double4 toStart = start - curve.PointAt(span, u);
        double along = Math.Clamp(-toStart.Dot(chord) * perSquaredChord, 0, 1);
        Double4 toChord = toStart + (chord * along);
        double distance = toChord.Length();
        if (distance > largest)
        {
            largest = distance;
            farthest = new ChordDeviation(span, u, toChord);
        }
        return distance;
    }
}
