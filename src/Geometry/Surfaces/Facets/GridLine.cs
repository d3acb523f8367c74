namespace Metaheur.Geometry;

/// <summary>
/// What one row or column of a grid says of the smooth curve through its points: where that runs between them, and how
/// far off that guess may be. The line is a spline of degree 1. The constants are empirical.
/// </summary>
/// <param name="direction">The one in which the line runs. At its creases the curve does not bend.</param>
internal sealed class GridLine(GridDirection direction)
{
    /// <summary>A line with more points is near enough to its curve as it is.</summary>
    private const int MostPointsToSmooth = 100;

    private const int StepsPerChord = 4;

    /// <summary>The bulge for each unit of length and of turning. An evenly sampled circle's is an eighth.</summary>
    private const double BulgePerTurn = 0.2;

    /// <summary>Where a line bends steadily its curve is known, and only this share of the bulge is in doubt.</summary>
    private const double LeastDoubt = 0.1;

    private readonly double[] creases = direction.CreaseParameters();

    /// <summary>The line with several points on the curve for each chord.</summary>
    public Spline Smoothed(Spline line)
    {
        if (line.Count > MostPointsToSmooth)
            return line;

        var parameters = new double[(StepsPerChord * (line.Count - 1)) + 1];
        for (int k = 0; k < parameters.Length; k++)
            parameters[k] = Monotone.At(line.Knots.AsSpan(1, line.Count), (double)k / StepsPerChord);
        parameters[^1] = 1;
        return Resampled(line, parameters);
    }

    /// <summary>
    /// The line through the curve's points at ascending parameters from 0 to 1. The curve is a blend of the parabolas
    /// through each three points (Overhauser's curve), but for <see cref="OwnShare"/>.
    /// </summary>
    public Spline Resampled(Spline line, double[] parameters)
    {
        Double4[] bends = Bends(line);
        var points = new Double4[parameters.Length];
        int chord = 0;
        for (int k = 0; k < points.Length; k++)
        {
            while (chord + 2 < line.Count && line.Knots[chord + 2] <= parameters[k])
                chord++;
            double width = Width(line, chord);
            double share = (parameters[k] - line.Knots[chord + 1]) / width;
            Double4 atStart = bends[chord] * OwnShare(line, bends, chord, chord);
            Double4 atEnd = bends[chord + 1] * OwnShare(line, bends, chord, chord + 1);
            Double4 onChord = (line.Control[chord] * (1 - share)) + (line.Control[chord + 1] * share);
            Double4 bend = atStart + ((atEnd - atStart) * share);
            points[k] = onChord - (bend * (share * (1 - share) * width * width));
        }
        return new Spline(1, [0, .. parameters, 1], points);
    }

    /// <summary>
    /// Replaces each point by the doubt near it, as a first coordinate. That is the larger bulge of its chords, times
    /// how much its bend differs from its neighbours'.
    /// </summary>
    public Spline Doubts(Spline line)
    {
        Double4[] points = line.Control;
        Double4[] bends = Bends(line);
        double Difference(int a, int b) =>
            (bends[a] - bends[b]).Length() / (bends[a].Length() + bends[b].Length() + double.Epsilon);
        double BendingLength(int chord, int end) =>
            chord < 0 || chord + 1 == points.Length
                ? 0
                : (points[chord + 1] - points[chord]).Length() * OwnShare(line, bends, chord, end);

        // One bend has nothing to be compared with, and a line that is not smoothed has its whole bulge to allow for.
        bool isKnown = points.Length is > 3 and <= MostPointsToSmooth;
        var doubts = new double[points.Length];
        for (int k = 0; k < points.Length && points.Length > 2; k++)
        {
            // An end has no turn, and takes its neighbour's.
            int at = Math.Clamp(k, 1, points.Length - 2);
            double turn = IsCrease(line, at) ? 0 : GridDirection.Turn(points[at - 1], points[at], points[at + 1]);
            double share = isKnown ? LeastDoubt + Math.Max(Difference(at, at - 1), Difference(at, at + 1)) : 1;
            double length = Math.Max(BendingLength(k - 1, k), BendingLength(k, k));
            doubts[k] = Math.Min(1, share) * BulgePerTurn * turn * length;
        }

        for (int k = 1; k < doubts.Length; k++)
            doubts[k] = Math.Max(doubts[k], Facets.RingingShare * doubts[k - 1]);
        for (int k = doubts.Length - 2; k >= 0; k--)
            doubts[k] = Math.Max(doubts[k], Facets.RingingShare * doubts[k + 1]);
        return line with { Control = Array.ConvertAll(doubts, Vector256.CreateScalar) };
    }

    private static double Width(Spline line, int chord) => line.Knots[chord + 2] - line.Knots[chord + 1];

    /// <summary>
    /// How much of the bend at one of its ends belongs to a chord. Beside a much shorter one, the points beyond tell
    /// how much of the turn that one takes. It takes all where a fillet meets a straight, and nearly none on a circle.
    /// </summary>
    private static double OwnShare(Spline line, Double4[] bends, int chord, int end)
    {
        end = Math.Clamp(end, 1, Math.Max(1, line.Count - 2));
        int other = end == chord ? chord - 1 : chord + 1;
        double squared = bends[end].SquaredLength();
        if (squared == 0 || Width(line, chord) < GridDirection.UnevenSteps * Width(line, other))
            return 1;

        Double4 beyond = bends[end == chord ? end - 1 : end + 1];
        double excess = (beyond - bends[end]).Dot(bends[end]) / squared;
        double left = Math.Clamp(1 - (excess * Width(line, other) / Width(line, chord)), 0, 1);

        // A small remainder is more likely the error of that estimate than a bend.
        return left * left;
    }

    private bool IsCrease(Spline line, int point) => direction.IsPolygonal || creases.Contains(line.Knots[point + 1]);

    /// <summary>The second divided difference at each point. An end takes its neighbour's.</summary>
    private Double4[] Bends(Spline line)
    {
        Double4 Slope(int chord) => (line.Control[chord + 1] - line.Control[chord]) / Width(line, chord);

        var bends = new Double4[line.Count];
        for (int k = 1; k < line.Count - 1; k++)
        {
            if (!IsCrease(line, k))
                bends[k] = (Slope(k) - Slope(k - 1)) / (line.Knots[k + 2] - line.Knots[k]);
        }
        bends[0] = bends[1];
        bends[^1] = bends[^2];
        return bends;
    }
}
