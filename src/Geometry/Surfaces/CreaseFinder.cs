namespace Metaheur.Geometry;

/// <summary>
/// Finds the lines of a grid along which it has a crease, from how it turns there and how far the next lines are.
/// Turns are chords of angles, as from <see cref="GridDirection.Turn"/>. Every threshold is empirical.
/// </summary>
/// <param name="turns">The mean turn at each line. That at both ends is the seam's, if the grid is closed.</param>
/// <param name="parameters">Those of the lines.</param>
/// <param name="isClosed">The last line is the first again.</param>
/// <param name="turnAcross">The turn from the step before a line to the step after the next line.</param>
internal sealed class CreaseFinder(double[] turns, double[] parameters, bool isClosed, Func<int, double> turnAcross)
{
    /// <summary>About 1°. A line that turns less is straight.</summary>
    private const double LeastTurn = 0.02;

    /// <summary>A turn this many times those on either side stands out.</summary>
    private const double Contrast = 6;

    /// <summary>75°: a corner, if the steps are uneven or the next line is straight or a crease.</summary>
    private const double SharpTurn = 1.22;

    /// <summary>
    /// 28°: the edge of a chamfer, between steps of <see cref="ChamferRatio"/>. A fillet's turns less.
    /// </summary>
    private const double ChamferTurn = 0.48;

    private const double ChamferRatio = 6;

    /// <summary>10°: the least turn into a short step that the next line undoes.</summary>
    private const double JoggleTurn = 0.17;

    /// <summary>179°. Beyond it the grid lies on itself, which is a fold and no crease.</summary>
    private const double FoldingTurn = 1.99992;

    private readonly int last = turns.Length - 1;

    /// <summary>One answer for each line but the last. The first is for the seam.</summary>
    public bool[] Find()
    {
        var isCrease = new bool[last];
        bool hasGrown = true;
        while (hasGrown)
        {
            hasGrown = false;
            for (int i = isClosed ? 0 : 1; i < last; i++)
            {
                if (isCrease[i] || turns[i] is <= LeastTurn or >= FoldingTurn)
                    continue;
                isCrease[i] = StandsOut(i) || IsCorner(i) || StartsJoggle(i) || FollowsCrease(i, isCrease);
                hasGrown |= isCrease[i];
            }
        }
        return isCrease;
    }

    /// <summary>An open end has no turn to compare with, so the line beside it does not stand out.</summary>
    private bool StandsOut(int i) =>
        Before(i) is { } before && After(i) is { } after && turns[i] > Contrast * Math.Max(turns[before], turns[after]);

    private bool IsCorner(int i)
    {
        double unevenness = Math.Max(StepRatio(i), 1 / StepRatio(i));
        bool hasStraightSide = IsStraight(Before(i)) || IsStraight(After(i));
        bool isSharp = turns[i] > SharpTurn && (unevenness > GridDirection.UnevenSteps || hasStraightSide);
        return isSharp || (turns[i] > ChamferTurn && unevenness > ChamferRatio);
    }

    /// <summary>A short step sideways between two long ones that run the same way.</summary>
    private bool StartsJoggle(int i)
    {
        if (After(i) is not { } next || StepRatio(i) > 1 / ChamferRatio || StepRatio(next) < ChamferRatio)
            return false;
        return turns[i] > Math.Max(JoggleTurn, Contrast * turnAcross(i));
    }

    /// <summary>A crease vouches for a sharp turn beside it, and for any at the other edge of a chamfer.</summary>
    private bool FollowsCrease(int i, bool[] isCrease)
    {
        bool isSharp = turns[i] > SharpTurn;
        bool byBefore = Before(i) is { } before && isCrease[before] && (isSharp || StepRatio(i) > ChamferRatio);
        bool byAfter = After(i) is { } after && isCrease[after] && (isSharp || StepRatio(i) < 1 / ChamferRatio);
        return byBefore || byAfter;
    }

    private bool IsStraight(int? line) => line is { } i && turns[i] <= LeastTurn;

    /// <summary>The step after a line over that before it.</summary>
    private double StepRatio(int i)
    {
        int end = i == 0 ? last : i;
        return (parameters[i + 1] - parameters[i]) / (parameters[end] - parameters[end - 1]);
    }

    /// <summary>The neighbouring line, or null if that is an open end.</summary>
    private int? Before(int i) => isClosed || i > 1 ? (i + last - 1) % last : null;

    private int? After(int i) => isClosed || i + 1 < last ? (i + 1) % last : null;
}
