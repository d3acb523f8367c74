namespace Metaheur.Optimizers;

/// <summary>What may change in a segment, and the scales on which it is scored.</summary>
/// <param name="Task">The fit that the segment is part of.</param>
/// <param name="Ends">What holds at the ends that are not cuts.</param>
/// <param name="DistanceScale">The distance that costs 1.</param>
/// <param name="ErrorAllowance">
/// About the curve's largest error. Between two samples the curve may leave their chord by this much, and by
/// <see cref="Sample.AllowedBulge"/> more.
/// </param>
internal sealed record SegmentRules(CurveTask Task, CurveEnds Ends, double DistanceScale, double ErrorAllowance)
{
    /// <summary>
    /// The least allowance that follows an error, which keeps an exact fit from being allowed nothing.
    /// </summary>
    public const double SmallestAllowance = 1e-12;

    /// <summary>Descents stop early, which costs some control points and saves most of the time.</summary>
    public bool ShortensDescents { get; init; }

    /// <summary>Soundness is proved where it can be, and not only probed as a descent usually has time for.</summary>
    public bool IsFullCheck { get; init; }

    /// <summary>Null where bends are free: for a function or a polygon, and in a linear fit.</summary>
    public BendLimits? Bends { get; init; }

    /// <summary>Whether the allowance is the curve's own error, and not a given tolerance.</summary>
    public bool AllowanceFollowsError => Task.Objective is not { Goal: FitGoal.Tolerance, Measure: ErrorMeasure.Max };

    public int Dimension => Task.Data.Dimension;

    /// <summary>Whether a measurement moves each sample's parameter to the closest point of the curve.</summary>
    public bool ProjectsSamples => Task.ParametersAreFree;
}
