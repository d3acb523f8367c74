namespace Metaheur.Optimizers;

/// <summary>
/// Chord-length parameters that do not measure noise. Where a recorder stands still, or points are denser than their
/// noise, plain chords add up to a length that the curve must then use up by doubling back. So lengths are taken
/// between anchors that are well apart, and the other points get the places of their projections, in ascending order.
/// </summary>
internal static class TrendParameters
{
    /// <summary>Anchors are this many deviations apart: more than two noisy points at one place ever are.</summary>
    private const double AnchorSpacing = 12;

    /// <summary>Of the points' extent. Longer chords would cut across the shape. Empirical.</summary>
    private const double LongestChord = 0.1;

    public static double[] Assign(Double4[] points, bool closed, double deviation)
    {
        Double4[] path = closed ? [.. points, points[0]] : points;
        var lengths = new double[path.Length];
        int anchor = 0;
        while (anchor < path.Length - 1)
        {
            int next = NextAnchor(path, anchor, AnchorSpacing * deviation);
            Double4 chord = path[next] - path[anchor];
            Double4 along = chord.Direction();
            for (int i = anchor + 1; i < next; i++)
                lengths[i] = lengths[anchor] + Math.Clamp((path[i] - path[anchor]).Dot(along), 0, chord.Length());
            lengths[next] = lengths[anchor] + chord.Length();
            lengths.AsSpan(anchor..next).Sort();
            anchor = next;
        }
        return [.. lengths.Take(points.Length).Select(length => length / lengths[^1])];
    }

    /// <summary>Whether anchors would be near enough to follow the shape.</summary>
    public static bool Suit(double deviation) => AnchorSpacing * deviation < LongestChord;

    private static int NextAnchor(Double4[] path, int anchor, double spacing)
    {
        int next = anchor + 1;
        while (next < path.Length - 1 && (path[next] - path[anchor]).Length() < spacing)
            next++;
        return next;
    }
}
