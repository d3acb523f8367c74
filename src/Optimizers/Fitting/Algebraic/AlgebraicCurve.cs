namespace Metaheur.Optimizers;

/// <summary>Equation 6 of Alhendawi's paper, for a curve at fixed parameters.</summary>
internal sealed class AlgebraicCurve(CurveTask task, double lambda, double[] parameters)
{
    /// <summary>The least ratio of two weights, which is the one that other searches may reach.</summary>
    public const double LeastWeightRatio = WeightVariables.Smallest / WeightVariables.Largest;

    private readonly CurveLeastSquares polynomialSolver = task.NewSolver();

    public Spline Solve(double[] interiorKnots)
    {
        // A control point without data stays where the polynomial fit puts it.
        parameters.CopyTo(polynomialSolver.Parameters);
        polynomialSolver.Solve(task.KnotsAround(interiorKnots));
        Spline polynomial = polynomialSolver.ToSpline();
        Double4[] control = EquationsOn(polynomial).Solve(lambda, LeastWeightRatio, polynomial.Control);
        return polynomial with { Control = CurveParts.Wrapped(control, task) };
    }

    private AlgebraicFit EquationsOn(Spline spline)
    {
        CurveData data = task.Data;
        int unknowns = spline.DistinctCount;
        var system = new AlgebraicFit(unknowns, spline.Degree, data.Dimension, spline.Periodic);
        if (data.Ends is { Start: { } start, End: { } end })
        {
            system.Pin(0, start);
            system.Pin(unknowns - 1, end);
        }

        Span<double> basis = stackalloc double[spline.Degree + 1];
        Span<int> controls = stackalloc int[spline.Degree + 1];
        for (int point = 0; point < data.Count; point++)
        {
            int first = spline.BasisAt(parameters[point], basis);
            for (int j = 0; j < controls.Length; j++)
                controls[j] = (first + j) % unknowns;
            system.Add(data.Points[point], data.Weights[point], controls, basis);
        }
        return system;
    }
}
