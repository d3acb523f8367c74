namespace Metaheur.Optimizers;

/// <summary>A point that the curve must come near.</summary>
/// <param name="Point">In the unit frame.</param>
/// <param name="Weight">Multiplies its squared distance. A site of weight zero belongs to a neighbouring patch, and only marks the way there.</param>
/// <param name="Slack">How far the curve may bulge from the chord to the next site, beyond the error level.</param>
/// <param name="Source">Its index among all the points.</param>
/// <param name="Anchored">It keeps its parameter, as ends and corners do.</param>
internal readonly record struct Site(Double4 Point, double Weight, double Slack, int Source, bool Anchored);

/// <summary>A whole curve or a stretch of one, with its sites and their parameters. Where it is cut from a longer curve it must not change.</summary>
internal sealed record Patch(
    Spline Spline,
    Site[] Sites,
    double[] Parameters,
    bool CutAtStart = false,
    bool CutAtEnd = false
)
{
    public int Count => Spline.Count;

    public int Degree => Spline.Degree;

    public int Spans => Count - Degree;

    /// <summary>As last measured.</summary>
    public PatchScore Score { get; init; }

    /// <summary>Interior knots move, except corners, which are repeated, and those that also shape the curve beyond a cut.</summary>
    public bool IsKnotFree(int index)
    {
        double[] knots = Spline.Knots;
        return index >= (CutAtStart ? 2 * Degree : Degree + 1)
            && index <= Count - (CutAtEnd ? Degree : 1)
            && knots[index - 1] < knots[index]
            && knots[index] < knots[index + 1];
    }

    public bool IsControlShared(int index) => (CutAtStart && index < Degree) || (CutAtEnd && index >= Count - Degree);

    /// <summary>Whether the curve passes through this control point at a corner or an end.</summary>
    public bool IsControlOnCurve(int index) =>
        Degree > 1
            ? Spline.Knots[index + 1] == Spline.Knots[index + Degree]
            : !Spline.Periodic && (index == 0 || index == Count - 1);
}

/// <summary>How well a patch fits. Distances are in units of <see cref="PatchRules.Unit"/>.</summary>
/// <param name="Cost">The sum of distance^power, with a penalty for straying.</param>
/// <param name="Worst">The largest distance.</param>
/// <param name="Stray">How far the curve leaves the data between sites; up to 1 is allowed.</param>
/// <param name="WorstAt">The parameter of the worst distance or straying.</param>
internal readonly record struct PatchScore(double Cost, double Worst, double Stray, double WorstAt)
{
    /// <summary>Loops that the data does not ask for.</summary>
    public int Loops { get; init; }

    public double LoopAt { get; init; }

    public bool IsSound => Stray <= 1;

    /// <summary>When the unit is the tolerance.</summary>
    public bool IsWithinUnit => Worst <= 1 && IsSound;

    /// <summary>Soundness comes first, then fewer loops, then cost.</summary>
    public bool Beats(PatchScore other) =>
        IsSound && other.IsSound ? (Loops, Cost).CompareTo((other.Loops, other.Cost)) < 0 : Stray < other.Stray;
}

/// <summary>What may change in a patch, and the scale on which it is scored.</summary>
/// <param name="Task">The fit that the patch is part of.</param>
/// <param name="Ends">What holds at the uncut ends.</param>
/// <param name="Unit">The distance that costs 1.</param>
/// <param name="Level">The error level, which the curve may add to a site's slack.</param>
internal sealed record PatchRules(CurveTask Task, CurveEnds Ends, double Unit, double Level)
{
    /// <summary>Descents stop early, which costs some control points and saves most of the time.</summary>
    public bool Hasty { get; init; }

    /// <summary>Look closely for straying everywhere, and not only where a glance suggests it.</summary>
    public bool Thorough { get; init; }

    /// <summary>Whether the level is the curve's own error, and not a given tolerance.</summary>
    public bool LevelFollows => Task.Objective is not { Goal: FitGoal.Tolerance, Measure: ErrorMeasure.Max };

    public int Dimension => Task.Data.Dimension;

    public bool SitesSlide => Task.ParametersAreFree;
}
