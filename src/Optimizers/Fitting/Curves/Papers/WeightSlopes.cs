namespace Metaheur.Optimizers;

/// <summary>How a curve moves with its weights while its control points stay: ∂C/∂wᵢ = Nᵢ·(Vᵢ − C) / Σ w·N.</summary>
internal static class WeightSlopes
{
    private const int MostHalvings = 6;

    /// <summary>JᵀJ and Jᵀr, for the residuals at these parameters.</summary>
    public static (BandMatrix Normal, double[] RightSide) NormalEquations(
        CurveData data,
        Spline spline,
        double[] parameters
    )
    {
        int degree = spline.Degree,
            unknowns = spline.DistinctCount;
        var (normal, rightSide) = (new BandMatrix(), new double[unknowns]);
        normal.Reset(unknowns, degree, spline.Periodic);
        Span<double> basis = stackalloc double[degree + 1];
        Span<Double4> slopes = stackalloc Double4[degree + 1];
        for (int point = 0; point < data.Count; point++)
        {
            int first = spline.BasisAt(parameters[point], basis);
            Double4 sum = Double4.Zero;
            for (int j = 0; j <= degree; j++)
                sum += spline.Control[first + j] * basis[j];
            for (int j = 0; j <= degree; j++)
            {
                slopes[j] = (spline.Control[first + j].Cartesian() - sum.Cartesian()) * (basis[j] / sum.Weight());
                rightSide[(first + j) % unknowns] +=
                    data.Weights[point] * slopes[j].Dot(data.Points[point] - sum.Cartesian());
                for (int k = 0; k <= j; k++)
                    normal[(first + j) % unknowns, (first + k) % unknowns] +=
                        data.Weights[point] * slopes[j].Dot(slopes[k]);
            }
        }
        return (normal, rightSide);
    }

    /// <summary>Halves a step in the weights until the curve that it leads to is better; null if none is.</summary>
    public static CurveDraft? FirstImprovement(
        CurveSearch search,
        CurveDraft draft,
        double[] step,
        Func<double[], CurveDraft> curveWith
    )
    {
        for (int halving = 0; halving <= MostHalvings && search.Running; halving++, Vectors.Scale(step, 0.5))
        {
            if (
                Moved(draft.Spline, step) is { } weights
                && curveWith(weights) is var trial
                && search.SumOfSquares(trial) < search.SumOfSquares(draft)
            )
                return trial;
        }

        return null;
    }

    /// <summary>The weights after a step, averaging 1; null unless they stay positive and within the ratio that searches allow.</summary>
    private static double[]? Moved(Spline spline, double[] step)
    {
        double[] weights = [.. spline.Weights().Select((weight, i) => weight + step[i % step.Length])];
        if (!(weights.Min() > 0 && weights.Min() * WeightVariables.Largest >= weights.Max() * WeightVariables.Smallest))
            return null;
        Vectors.Scale(weights, 1 / weights.Average());
        return weights;
    }
}
