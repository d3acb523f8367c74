namespace Metaheur.Optimizers;

/// <summary>The best versions of a patch that a search found, at its size and, if it looked, one knot smaller and larger.</summary>
internal sealed record PatchOptions(Patch Same, Patch? Smaller = null, Patch? Larger = null);

/// <summary>What <see cref="CurveAuto"/> does differently for a tolerance, a size, and a size from the noise.</summary>
internal abstract class Goal(CurveTask task)
{
    protected CurveTask Task => task;

    /// <summary>The power of distance whose sum the search lowers.</summary>
    public abstract double Power { get; }

    /// <summary>The part of the mean square that thinning the points has averaged away.</summary>
    public double HiddenSquare { get; set; }

    public static Goal Of(CurveTask task) =>
        task.Objective is { Goal: FitGoal.Tolerance, Measure: ErrorMeasure.Max }
            ? new ToleranceGoal(task, task.Objective.Tolerance)
            : new SumGoal(task);

    /// <summary>The unit of distance and the error level, given the errors of the present curve.</summary>
    public abstract (double Unit, double Level) Scales(double rms, double worst);

    /// <summary>Which spans of the first, linear fit to split next, and how many at most, given the largest distance and the sum of squares in each.</summary>
    public abstract (IEnumerable<int> Spans, int Most) SpansToSplit(Patch whole, double[] worst, double[] squares);

    /// <summary>Searches around one patch. With no attempts it only does what the goal cannot do without.</summary>
    public abstract PatchOptions Explore(Patch patch, PatchMoves moves, int attempts);

    /// <summary>A version of each patch, from the options that one or more independent searches of it found.</summary>
    public abstract Patch[] Choose(PatchOptions[][] found, Patch whole, PatchRules rules);

    /// <summary>The last descent on a patch, to full accuracy in the task's own measure.</summary>
    public abstract Patch Polish(Patch patch, PatchDescent descent);

    /// <summary>Raises the power step by step, which trades the mean distance for the largest.</summary>
    protected static Patch Flattened(Patch patch, PatchDescent descent, double from, bool untilWithinUnit)
    {
        for (double power = 2 * from; power <= 128 && !(untilWithinUnit && patch.Score.IsWithinUnit); power *= 2)
        {
            // What higher powers can still take off the largest distance shrinks as the power grows.
            if (untilWithinUnit && patch.Score.Worst > 1 + (4 / power))
                break;
            patch = descent.Minimize(patch, power, 12, 0.02 / power, untilWithinUnit: untilWithinUnit);
        }
        return patch;
    }
}
