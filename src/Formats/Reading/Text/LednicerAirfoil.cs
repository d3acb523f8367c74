namespace Metaheur.Formats;

/// <summary>
/// Lednicer's airfoil files give two counts, and then each side from the leading edge back. Read as a table, the
/// counts are the first point. They are often wrong, so the sides are parted where x starts again.
/// </summary>
internal static class LednicerAirfoil
{
    private const int FewestPerSide = 2;

    /// <summary>How many rows the counts may be off by. Empirical.</summary>
    private const int CountSlack = 5;

    /// <summary>How far apart in x the two sides may begin, as a share of the chord. Empirical.</summary>
    private const double LeadingEdgeSlack = 0.05;

    /// <summary>
    /// If the points are such a file's, drops the counts and makes one loop of the sides: from the trailing edge round
    /// the leading edge and back.
    /// </summary>
    public static bool TryJoinSides(List<Point> points)
    {
        if (!BeginsWithCounts(points) || !TryFindSecondSide(points, out int secondStart))
            return false;

        List<Point> firstSide = points[1..secondStart];
        List<Point> secondSide = points[secondStart..];
        double chord = firstSide[^1].X - firstSide[0].X;
        if (Math.Abs(secondSide[0].X - firstSide[0].X) > LeadingEdgeSlack * chord)
            return false;
        if (CountsCouldBePoint(points))
            return false;

        bool repeatsLeadingEdge = secondSide[0] == firstSide[0];
        if (repeatsLeadingEdge)
            secondSide.RemoveAt(0);
        firstSide.Reverse();
        points.Clear();
        points.AddRange(firstSide);
        points.AddRange(secondSide);
        return true;
    }

    private static bool BeginsWithCounts(List<Point> points)
    {
        if (points.Count < 1 + (2 * FewestPerSide))
            return false;
        Point counts = points[0];
        return IsWhole(counts)
            && Math.Min(counts.X, counts.Y) >= FewestPerSide
            && Math.Abs(counts.X + counts.Y - points.Count) <= CountSlack;
    }

    /// <summary>After the counts, x must fall exactly once.</summary>
    private static bool TryFindSecondSide(List<Point> points, out int start)
    {
        start = 0;
        int falls = 0;
        for (int i = 2; i < points.Count; i++)
        {
            if (points[i].X < points[i - 1].X)
            {
                start = i;
                falls++;
            }
        }

        return falls == 1;
    }

    /// <summary>
    /// A section is thin, so in a file of whole numbers, counts that lie among the ordinates are just a first point.
    /// </summary>
    private static bool CountsCouldBePoint(List<Point> points)
    {
        double highestOrdinate = points.Skip(1).Max(point => point.Y);
        return points[0].Y <= highestOrdinate && points.All(IsWhole);
    }

    private static bool IsWhole(Point point) => double.IsInteger(point.X) && double.IsInteger(point.Y);
}
