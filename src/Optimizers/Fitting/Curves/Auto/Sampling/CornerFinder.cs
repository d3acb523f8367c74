namespace Metaheur.Optimizers;

/// <summary>
/// Finds the points of an outline that turn sharply. The turn at a point is the angle between two arms, to a point
/// behind it and to one ahead, which are long enough that noise and the tolerance cannot fake a turn. The ends of the
/// arms are called its neighbours. A corner turns much while its neighbours do not. Every threshold is empirical.
/// </summary>
internal sealed class CornerFinder
{
    /// <summary>The length of an arm, in multiples of the points' uncertainty.</summary>
    private const double ArmInUncertainties = 8;

    private const double LeastTurn = 20 * Math.PI / 180;

    /// <summary>The least turn of each of two corners side by side.</summary>
    private const double LeastTurnInPair = Math.PI / 3;

    /// <summary>
    /// The least turn of a bare polygon's corner, and the ratio of sides that no even sampling gives.
    /// </summary>
    private const double LeastTurnInPolygon = 75 * Math.PI / 180;
    private const double UnevenSides = 2.5;

    /// <summary>A neighbour is smooth if it turns by less than this share of the corner's turn.</summary>
    private const double SmoothShare = 0.25;

    /// <summary>The share of a corner's turn that may spill to a neighbour, however exact the points.</summary>
    private const double SpillShare = 0.02;

    /// <summary>Over half the arms a round bend turns half as much, and a corner keeps more than this share.</summary>
    private const double ShareKeptOverHalfArms = 0.8;

    /// <summary>In place of a neighbour, where the outline ends within an arm's length.</summary>
    private const int None = -1;

    private readonly Double4[] points;
    private readonly bool closed;
    private readonly double arm;
    private readonly int[] behind;
    private readonly int[] ahead;
    private readonly double[] turns;

    /// <summary>
    /// <paramref name="uncertainty"/> is the size of the noise or the tolerance, whichever is larger.
    /// </summary>
    public CornerFinder(Double4[] points, bool closed, double uncertainty)
    {
        this.points = points;
        this.closed = closed;
        arm = ArmInUncertainties * uncertainty;
        behind = new int[points.Length];
        ahead = new int[points.Length];
        turns = new double[points.Length];
        for (int i = 0; i < points.Length; i++)
        {
            behind[i] = ArmEnd(i, -1, arm);
            ahead[i] = ArmEnd(i, +1, arm);
            if (behind[i] != None && ahead[i] != None)
                turns[i] = Polyline.Turn(points[behind[i]], points[i], points[ahead[i]]);
        }
    }

    /// <summary>
    /// Passes over corners that fall between two points. Pinned to either, they need a kink beside them to meet a
    /// tolerance.
    /// </summary>
    public bool OnPointsOnly { get; init; }

    /// <summary>The corners' indices, sharpest first.</summary>
    public int[] Find(Corners rule)
    {
        List<int> corners = [];
        for (int i = 0; i < points.Length; i++)
        {
            bool isSharp = rule.Degrees is { } degrees ? turns[i] > degrees * Math.PI / 180 : StandsOut(i);
            if (isSharp && IsSharpestWithinArms(i))
                corners.Add(i);
        }

        if (rule.Degrees is null)
            AddSharpNeighbours(corners);
        return [.. corners.OrderByDescending(i => turns[i])];
    }

    /// <summary>The test of <see cref="Corners.Auto"/>.</summary>
    private bool StandsOut(int i)
    {
        if (!(turns[i] > LeastTurn && KeepsTurnOverHalfArms(i)))
            return false;

        bool isCleanBehind = IsCleanSide(i, behind);
        bool isCleanAhead = IsCleanSide(i, ahead);
        return (isCleanBehind && isCleanAhead)
            || IsPolygonVertex(i)
            || (isCleanBehind && HasTwin(i, ahead))
            || (isCleanAhead && HasTwin(i, behind));
    }

    /// <summary>
    /// A bare polygon has a point at each corner and few others. Its sharp turns follow each other, as those of a
    /// coarsely sampled circle do, but with straight runs between them or with sides of very different lengths.
    /// </summary>
    private bool IsPolygonVertex(int i)
    {
        bool IsSharp(int point) => turns[point] > LeastTurnInPolygon;
        bool IsEnd(int point) => ahead[point] == None || behind[point] == None;
        bool IsStraight(int point) => turns[point] < SpillShare * turns[i] && !IsEnd(point);
        bool StartsFillet(int point) => IsSmooth(point, i) && HasUnevenSides(point);
        bool Suits(int point) => IsSharp(point) || IsStraight(point) || IsEnd(point) || StartsFillet(point);
        bool ShowsPolygon(int point) => IsStraight(point) || (!IsEnd(point) && HasUnevenSides(point));

        int before = behind[i];
        int after = ahead[i];
        if (!IsSharp(i) || before != Step(i, -1) || after != Step(i, +1) || !Suits(before) || !Suits(after))
            return false;
        return ShowsPolygon(before) || HasUnevenSides(i) || ShowsPolygon(after);
    }

    /// <summary>A corner vouches for a sharp turn at the very next point, and so on round a bare polygon.</summary>
    private void AddSharpNeighbours(List<int> corners)
    {
        HashSet<int> known = [.. corners];
        for (int k = 0; k < corners.Count; k++)
        {
            int corner = corners[k];
            foreach (int next in (ReadOnlySpan<int>)[behind[corner], ahead[corner]])
            {
                bool isBare = next != None && behind[next] == Step(next, -1) && ahead[next] == Step(next, +1);
                bool isAdjacent = next == Step(corner, -1) || next == Step(corner, +1);
                if (isBare && isAdjacent && turns[next] > LeastTurnInPolygon && known.Add(next))
                    corners.Add(next);
            }
        }
    }

    private bool HasUnevenSides(int i)
    {
        double ratio = (points[behind[i]] - points[i]).Length() / (points[ahead[i]] - points[i]).Length();
        return ratio is > UnevenSides or < 1 / UnevenSides;
    }

    private bool KeepsTurnOverHalfArms(int i)
    {
        Double4 before = points[ArmEnd(i, -1, arm / 2)];
        Double4 after = points[ArmEnd(i, +1, arm / 2)];
        return Polyline.Turn(before, points[i], after) > ShareKeptOverHalfArms * turns[i];
    }

    /// <summary>Whether the outline leaves a corner smoothly, on the side whose neighbours are given.</summary>
    private bool IsCleanSide(int corner, int[] neighbours)
    {
        int neighbour = neighbours[corner];
        if (!IsSmooth(neighbour, corner))
            return false;
        if (!OnPointsOnly || neighbour == None || neighbours[neighbour] == None)
            return true;

        // A corner that falls between two points spills part of its turn to the neighbour, which then turns by more
        // than the outline's own bend further on explains.
        double spill = turns[neighbour] - (2 * turns[neighbours[neighbour]]);
        double turnFromNoise = 0.5 * arm / ArmInUncertainties / (points[neighbour] - points[corner]).Length();
        return spill < Math.Max(SpillShare * turns[corner], turnFromNoise);
    }

    /// <summary>A blunt end, such as an airfoil's trailing edge, is two corners with smooth sides beyond.</summary>
    private bool HasTwin(int corner, int[] neighbours)
    {
        int twin = neighbours[corner];
        return twin != None
            && Math.Min(turns[corner], turns[twin]) > LeastTurnInPair
            && IsSmooth(neighbours[twin], corner);
    }

    private bool IsSmooth(int point, int corner) => point == None || turns[point] < SmoothShare * turns[corner];

    /// <summary>Of equal turns, the first counts.</summary>
    private bool IsSharpestWithinArms(int i)
    {
        for (int j = Step(behind[i], 1); j != ahead[i]; j = Step(j, 1))
        {
            if (turns[j] > turns[i] || (turns[j] == turns[i] && j < i))
                return false;
        }

        return true;
    }

    /// <summary>A point in one direction that is over a length away. Strides grow, so dense data stays cheap.</summary>
    private int ArmEnd(int i, int direction, double length)
    {
        int mostSteps = MostSteps(i, direction);
        for (int steps = 1; steps <= mostSteps; steps += 1 + (steps / 2))
        {
            int end = Step(i, direction * steps);
            if ((points[end] - points[i]).SquaredLength() > length * length)
                return end;
        }

        return None;
    }

    private int MostSteps(int i, int direction)
    {
        if (closed)
            return (points.Length - 1) / 2;
        return direction > 0 ? points.Length - 1 - i : i;
    }

    private int Step(int index, int by) => (index + by + points.Length) % points.Length;
}
