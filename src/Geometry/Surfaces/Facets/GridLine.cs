namespace Metaheur.Geometry;

/// <summary>
/// What one row or column of a grid says of the smooth curve through its points: where that runs between them, and how
/// far off that guess may be. The line is a spline of degree 1. The constants are empirical.
/// </summary>
/// <param name="creases">The parameters at which the curve has a corner, and so does not bend.</param>
internal sealed class GridLine(double[] creases)
{
    /// <summary>A line with more points is near enough to its curve as it is.</summary>
    private const int MostPointsToSmooth = 100;

    private const int StepsPerChord = 4;

    /// <summary>The bulge for each unit of length and of turning. An evenly sampled circle's is an eighth.</summary>
    private const double BulgePerTurn = 0.2;

    /// <summary>Where a line bends steadily its curve is known, and only this share of the bulge is in doubt.</summary>
    private const double LeastDoubt = 0.1;

    /// <summary>
    /// The line with more points, on a blend of the parabolas through each three (Overhauser's curve).
    /// </summary>
    public Spline Smoothed(Spline line)
    {
        if (line.Count > MostPointsToSmooth)
            return line;

        Double4[] bends = Bends(line);
        List<double> knots = [0];
        List<Double4> points = [];
        for (int k = 0; k < line.Count - 1; k++)
        {
            double width = line.Knots[k + 2] - line.Knots[k + 1];
            for (int step = 0; step < StepsPerChord; step++)
            {
                double share = (double)step / StepsPerChord;
                Double4 onChord = line.Control[k] + ((line.Control[k + 1] - line.Control[k]) * share);
                Double4 bend = bends[k] + ((bends[k + 1] - bends[k]) * share);
                knots.Add(line.Knots[k + 1] + (share * width));
                points.Add(onChord - (bend * (share * (1 - share) * width * width)));
            }
        }
        return new Spline(1, [.. knots, 1, 1], [.. points, line.Control[^1]]);
    }

    /// <summary>
    /// Replaces each point by the doubt near it, as a first coordinate. That is the bulge of its longer chord, times
    /// how much its bend differs from its neighbours'.
    /// </summary>
    public Spline Doubts(Spline line)
    {
        Double4[] points = line.Control;
        Double4[] bends = Bends(line);
        double Chord(int to) => to > 0 && to < points.Length ? (points[to] - points[to - 1]).Length() : 0;
        double Difference(int a, int b) =>
            (bends[a] - bends[b]).Length() / (bends[a].Length() + bends[b].Length() + double.Epsilon);

        // One bend has nothing to be compared with, and a line that is not smoothed has its whole bulge to allow for.
        bool isKnown = points.Length is > 3 and <= MostPointsToSmooth;
        var doubts = new double[points.Length];
        for (int k = 0; k < points.Length && points.Length > 2; k++)
        {
            // An end has no turn, and takes its neighbour's.
            int at = Math.Clamp(k, 1, points.Length - 2);
            double turn = IsCrease(line, at) ? 0 : GridDirection.Turn(points[at - 1], points[at], points[at + 1]);
            double share = isKnown ? LeastDoubt + Math.Max(Difference(at, at - 1), Difference(at, at + 1)) : 1;
            doubts[k] = Math.Min(1, share) * BulgePerTurn * turn * Math.Max(Chord(k), Chord(k + 1));
        }

        for (int k = 1; k < doubts.Length; k++)
            doubts[k] = Math.Max(doubts[k], Facets.RingingShare * doubts[k - 1]);
        for (int k = doubts.Length - 2; k >= 0; k--)
            doubts[k] = Math.Max(doubts[k], Facets.RingingShare * doubts[k + 1]);
        return line with { Control = Array.ConvertAll(doubts, Vector256.CreateScalar) };
    }

    private bool IsCrease(Spline line, int point) => creases.Contains(line.Knots[point + 1]);

    /// <summary>The second divided difference at each point. An end takes its neighbour's.</summary>
    private Double4[] Bends(Spline line)
    {
        Double4 Slope(int to) => (line.Control[to] - line.Control[to - 1]) / (line.Knots[to + 1] - line.Knots[to]);

        var bends = new Double4[line.Count];
        for (int k = 1; k < line.Count - 1; k++)
        {
            if (!IsCrease(line, k))
                bends[k] = (Slope(k + 1) - Slope(k)) / (line.Knots[k + 2] - line.Knots[k]);
        }
        bends[0] = bends[1];
        bends[^1] = bends[^2];
        return bends;
    }
}
