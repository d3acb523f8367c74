namespace Metaheur.Optimizers;

/// <summary>The search as a spline-aware method sees it: it fits and submits whole curves, each for one evaluation.</summary>
internal sealed class CurveSearch(Search search)
{
    private CurveLeastSquares? solver;

    public Search Search => search;

    public CurveTask Task { get; } = ((CurveProblem)search.Problem).Task;

    public CurveData Data => Task.Data;

    public int Degree => Task.Degree;

    public bool Running => search.Running;

    /// <summary>The best curve of an earlier stage of a chain, if there was one.</summary>
    public CurveDraft? Inherited =>
        search.BestDraft as CurveDraft
        ?? (search.Best.IsEmpty ? null : ((CurveProblem)search.Problem).DraftAt(search.Best));

    /// <summary>What the method made of its last knot vector.</summary>
    public CurveDraft? Latest { get; set; }

    /// <summary>The ascending parameters of the last least-squares solve.</summary>
    public double[] SolvedAt { get; private set; } = ((CurveProblem)search.Problem).Task.Data.Parameters;

    public int MostControlPoints => Task.Options.ControlPoints ?? Task.LargestCount;

    /// <summary>The nearest number of spans that the task allows.</summary>
    public int SpansNear(int wanted) => Math.Clamp(wanted, Task.SmallestCount - Degree, MostControlPoints - Degree);

    /// <summary>The whole knot vector with these interior knots.</summary>
    public double[] Around(IEnumerable<double> interior) =>
        KnotVector.Around([.. interior.Order()], Degree, Task.Closed);

    /// <summary>The points by their distance from <see cref="Latest"/>.</summary>
    public IEnumerable<int> WorstFirst()
    {
        var queue = new PriorityQueue<int, (double, int)>(
            Latest!.Distances.Select((distance, i) => (i, (-distance, i)))
        );
        while (queue.TryDequeue(out int point, out _))
            yield return point;
    }

    /// <summary>Solves for the control points, without submitting the curve. Parameters default to the data's initial ones.</summary>
    public Spline LeastSquares(
        ReadOnlySpan<double> knots,
        ReadOnlySpan<double> weights = default,
        double[]? parameters = null
    )
    {
        solver ??= Task.NewSolver();
        (SolvedAt = parameters ?? Data.Parameters).CopyTo(solver.Parameters);
        solver.Solve(knots, weights);
        return solver.ToSpline();
    }

    public CurveDraft Solve(
        ReadOnlySpan<double> knots,
        ReadOnlySpan<double> weights = default,
        double[]? parameters = null
    ) => Submit(LeastSquares(knots, weights, parameters), SolvedAt);

    public CurveDraft Submit(Spline spline, ReadOnlySpan<double> parameters)
    {
        CurveDraft draft = Task.Judge(spline, parameters);
        search.Submit(draft);
        return draft;
    }

    /// <summary>The parameters at which the draft was measured, made fit for another solve: ascending, and not across the seam.</summary>
    public double[] CorrectedParameters(CurveDraft draft)
    {
        double[] parameters = [.. draft.Parameters];
        for (int i = 0; i < parameters.Length; i++)
        {
            double previous = i > 0 ? parameters[i - 1] : 0;
            double unwrapped =
                Task.Closed && Math.Abs(parameters[i] - previous) > 0.75
                    ? 1 - Math.Round(parameters[i])
                    : parameters[i];
            parameters[i] = Math.Max(unwrapped, previous);
        }
        return parameters;
    }

    /// <summary>The sum of weighted squared distances, which is what least squares lowers whatever the task's measure.</summary>
    public double SumOfSquares(CurveDraft draft)
    {
        double sum = 0;
        for (int i = 0; i < Data.Count; i++)
            sum += Data.Weights[i] * draft.Distances[i] * draft.Distances[i];
        return sum;
    }
}
