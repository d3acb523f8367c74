namespace Metaheur.Optimizers;

/// <summary>Halves a step in the weights until the curve that it leads to is better.</summary>
internal static class WeightLineSearch
{
    /// <summary>A step that fails at a 64th of its length points the wrong way.</summary>
    private const int MostHalvings = 6;

    /// <summary>Null if no step is better.</summary>
    /// <param name="search">Charges each trial.</param>
    /// <param name="draft">The curve to beat.</param>
    /// <param name="step">One value for each distinct control point. It is overwritten.</param>
    /// <param name="curveWith">Tries weights, given one for each stored control point.</param>
    public static CurveDraft? FirstImprovement(
        CurveSearch search,
        CurveDraft draft,
        double[] step,
        Func<double[], CurveDraft> curveWith
    )
    {
        for (int halving = 0; halving <= MostHalvings && search.Running; halving++)
        {
            if (Moved(draft.Spline, step) is { } weights)
            {
                CurveDraft trial = curveWith(weights);
                if (search.HasSmallerSquares(trial, draft))
                    return trial;
            }
            Vectors.Scale(step, 0.5);
        }
        return null;
    }

    /// <summary>The weights after the longest step that is allowed, better or not; null if none is.</summary>
    public static double[]? FirstAllowed(Spline spline, double[] step)
    {
        for (int halving = 0; halving <= MostHalvings; halving++)
        {
            if (Moved(spline, step) is { } weights)
                return weights;
            Vectors.Scale(step, 0.5);
        }
        return null;
    }

    /// <summary>
    /// The weights after a step, averaging 1; null unless they stay positive and within the ratio that searches allow.
    /// </summary>
    private static double[]? Moved(Spline spline, double[] step)
    {
        double[] weights = [.. spline.Weights().Select((weight, i) => weight + step[i % step.Length])];
        double lightest = weights.Min();
        bool isWithinRatio = lightest * WeightVariables.Largest >= weights.Max() * WeightVariables.Smallest;
        if (!(lightest > 0 && isWithinRatio))
            return null;
        Vectors.Scale(weights, 1 / weights.Average());
        return weights;
    }
}
