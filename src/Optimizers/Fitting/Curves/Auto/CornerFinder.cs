namespace Metaheur.Optimizers;

/// <summary>Finds the points of an outline that turn sharply, judged over arms long enough that noise and the tolerance cannot fake a turn.</summary>
internal sealed class CornerFinder
{
    private const double ArmInLevels = 8,
        LeastTurn = 20 * Math.PI / 180,
        LeastTurnInPair = Math.PI / 3;

    /// <summary>A neighbour is calm if it turns by less than this share of the corner's turn.</summary>
    private const double Calm = 0.25;

    /// <summary>The share of a corner's turn that a neighbour may have beyond the outline's own bend, however exact the points.</summary>
    private const double Slip = 0.02;

    private readonly Double4[] points;
    private readonly bool closed;
    private readonly double arm;
    private readonly int[] behind,
        ahead;
    private readonly double[] turns;

    /// <summary><paramref name="level"/> is the size of the noise or the tolerance, whichever is larger.</summary>
    public CornerFinder(Double4[] points, bool closed, double level)
    {
        (this.points, this.closed) = (points, closed);
        arm = ArmInLevels * level;
        (behind, ahead) = (
            [.. points.Select((_, i) => ArmEnd(i, -1, arm))],
            [.. points.Select((_, i) => ArmEnd(i, +1, arm))]
        );
        turns =
        [
            .. Enumerable
                .Range(0, points.Length)
                .Select(i =>
                    behind[i] < 0 || ahead[i] < 0 ? 0 : Polyline.Turn(points[behind[i]], points[i], points[ahead[i]])
                ),
        ];
    }

    /// <summary>Passes over corners that fall between two points. Pinned to either, they need a kink beside them to meet a tolerance.</summary>
    public bool OnPointsOnly { get; init; }

    /// <summary>The corners' indices, sharpest first.</summary>
    public IEnumerable<int> Find(Corners rule) =>
        Enumerable
            .Range(0, points.Length)
            .Where(i =>
                (rule.Degrees is { } degrees ? turns[i] > degrees * Math.PI / 180 : StandsOut(i)) && IsSharpestNearby(i)
            )
            .OrderByDescending(i => turns[i]);

    /// <summary>A blunt end, such as an airfoil's trailing edge, is two corners side by side with calm beyond them.</summary>
    private bool StandsOut(int i)
    {
        bool IsCalm(int neighbour) => neighbour < 0 || turns[neighbour] < Calm * turns[i];
        bool IsTwin(int neighbour, int[] onward) =>
            neighbour >= 0 && Math.Min(turns[i], turns[neighbour]) > LeastTurnInPair && IsCalm(onward[neighbour]);

        // A corner that falls between two points leaves part of its turn at the neighbour.
        bool RunsTrue(int neighbour, int[] onward) =>
            IsCalm(neighbour)
            && (
                !OnPointsOnly
                || neighbour < 0
                || onward[neighbour] < 0
                || turns[neighbour] - (2 * turns[onward[neighbour]])
                    < Math.Max(Slip * turns[i], 0.5 * arm / ArmInLevels / (points[neighbour] - points[i]).Length())
            );

        // A round bend turns half as much over half the arms, and a corner just as much.
        bool KeepsItsTurn() =>
            Polyline.Turn(points[ArmEnd(i, -1, arm / 2)], points[i], points[ArmEnd(i, +1, arm / 2)]) > 0.8 * turns[i];
        return turns[i] > LeastTurn
            && KeepsItsTurn()
            && (
                RunsTrue(behind[i], behind)
                    ? RunsTrue(ahead[i], ahead) || IsTwin(ahead[i], ahead)
                    : RunsTrue(ahead[i], ahead) && IsTwin(behind[i], behind)
            );
    }

    private bool IsSharpestNearby(int i)
    {
        for (int j = Step(behind[i], 1); j != ahead[i]; j = Step(j, 1))
        {
            if (turns[j] > turns[i] || (turns[j] == turns[i] && j < i))
                return false;
        }
        return true;
    }

    private int Step(int index, int by) => (index + by + points.Length) % points.Length;

    /// <summary>The first point in one direction that is a length away, or −1. Strides grow, so dense data stays cheap.</summary>
    private int ArmEnd(int i, int direction, double length)
    {
        int most = closed ? (points.Length - 1) / 2
            : direction > 0 ? points.Length - 1 - i
            : i,
            steps = 1;
        while (steps <= most && (points[Step(i, direction * steps)] - points[i]).SquaredLength() <= length * length)
            steps += 1 + (steps / 2);
        return steps <= most ? Step(i, direction * steps) : -1;
    }
}
