namespace Metaheur.Optimizers;

/// <summary>The search as a surface method sees it: it fits and submits whole surfaces, each for one evaluation.</summary>
internal sealed class SurfaceSearch(Search search)
{
    public Search Search => search;

    public SurfaceTask Task { get; } = ((SurfaceProblem)search.Problem).Task;

    public SurfaceData Data => Task.Data;

    public SurfaceLeastSquares Solver => field ??= new SurfaceLeastSquares(Data.Points, Data.Weights);

    /// <summary>What the method submitted last.</summary>
    public SurfaceDraft? Latest { get; private set; }

    /// <summary>The best surface of an earlier stage of a chain, if there was one.</summary>
    public SurfaceDraft? Inherited =>
        search.BestDraft as SurfaceDraft
        ?? (search.Best.IsEmpty ? null : ((SurfaceProblem)search.Problem).DraftAt(search.Best));

    public TensorSpline LeastSquares(AxisBasis u, AxisBasis v) => Task.LeastSquares(Solver, u, v, null, search.Threads);

    public SurfaceDraft Submit(TensorSpline spline, Uv[]? parameters = null)
    {
        search.Submit(Latest = Task.Judge(spline, parameters ?? Data.Parameters, search.Threads));
        return Latest;
    }

    /// <summary>The size asked for; or else sizes that grow by a third, for as long as the goal calls for it.</summary>
    public IEnumerable<GridSize> Sizes() =>
        WhileWanted(
            Enumerable
                .Range(0, 30)
                .Select(step => (int)(Task.FirstSize.Rows * Math.Pow(4 / 3.0, step)))
                .Select(side =>
                    Task.Options.ControlPoints
                    ?? new GridSize(
                        Math.Min(side, Data.Lines?.U.Length ?? side),
                        Math.Min(side, Data.Lines?.V.Length ?? side)
                    )
                )
                .Distinct()
                .TakeWhile(size => Task.WhyTooLarge(size) is null)
        );

    /// <summary>Passes on ever larger choices, each of which must lead to a submission, until the goal is met or the noise is reached.</summary>
    public IEnumerable<T> WhileWanted<T>(IEnumerable<T> choices)
    {
        var (best, sinceBest) = (double.PositiveInfinity, 0);
        foreach (T choice in choices)
        {
            yield return choice;
            (best, sinceBest) = Latest!.Value < best ? (Latest.Value, 0) : (best, sinceBest + 1);
            bool isDone = Task.Objective.Goal switch
            {
                FitGoal.Size => true,
                FitGoal.Tolerance => Latest.Error <= Math.Max(Task.Objective.Tolerance, Data.Resolution),
                _ => sinceBest > 3 || Latest.Error < FitObjective.NoiseFloor,
            };
            if (isDone || !search.Running)
                break;
        }
    }
}
