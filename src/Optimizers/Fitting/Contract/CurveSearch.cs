using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace Metaheur.Optimizers;

/// <summary>
/// What a method for curves works through. A curve runs from 0 to 1 and is given by its interior knots: the search
/// adds the rest, and keeps the ends, end tangents and seam that the fit asks for. A size counts the control points
/// that a file stores, which is the interior knots and <see cref="FitSearch{TDraft}.Degree"/> + 1 more.
/// </summary>
public sealed class CurveSearch : FitSearch<CurveDraft>
{
    /// <summary>Sizes grow by one part in this many, so the first within a tolerance is at most 3% too large.</summary>
    private const int GrowthDivisor = 32;

    /// <summary>
    /// Schwarz's criterion falls unevenly, so sizes go on to twice the best one and this many more. It is empirical.
    /// </summary>
    private const int SizesPastBest = 10;

    /// <summary>Neighbours whose parameters are farther apart than this lie on either side of the seam.</summary>
    private const double AcrossSeam = 0.75;

    private CurveLeastSquares? solver;
    private CurveDraft? bestOverSizes;

    internal CurveSearch(Search search, CurveProblem problem)
        : base(search, problem, problem.Task.Variables.Start)
    {
        Task = problem.Task;
        SolvedAt = Data.Parameters;
    }

    public CurveOptions Options => Task.Options;

    /// <summary>Each point's initial parameter, ascending from 0 to at most 1.</summary>
    public ImmutableArray<double> Parameters => ImmutableCollectionsMarshal.AsImmutableArray(Data.Parameters);

    /// <summary>The fewest control points that make a curve.</summary>
    public int SmallestSize => Task.SmallestCount;

    /// <summary>The size asked for, or else enough to pass through every point.</summary>
    public int LargestSize => Options.ControlPoints ?? Task.LargestCount;

    internal CurveTask Task { get; }

    internal CurveData Data => Task.Data;

    /// <summary>The parameters of the last <see cref="Solve"/>.</summary>
    internal double[] SolvedAt { get; private set; }

    /// <summary>The problem's own interior knots for a size, by <see cref="CurveOptions.Knots"/>.</summary>
    public double[] InitialKnots(int size)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(size, SmallestSize);
        return Task.InteriorKnotsBy(Options.Knots, size);
    }

    /// <summary>
    /// The size asked for, or else growing sizes for as long as the fit calls for them. Try a curve at each.
    /// </summary>
    public IEnumerable<int> Sizes() => WhileWanted(GrowingSizes());

    /// <summary>Solves for the control points by least squares, and submits the curve. It costs one trial.</summary>
    /// <param name="knots">The interior knots, in any order.</param>
    /// <param name="weights">One for each distinct control point; by default the curve is polynomial.</param>
    /// <param name="parameters">Ascending, as from <see cref="Project"/>; by default the initial ones.</param>
    /// <exception cref="InputException">The parts do not make a curve that the fit allows.</exception>
    public CurveDraft Solve(
        IEnumerable<double> knots,
        IEnumerable<double>? weights = null,
        IEnumerable<double>? parameters = null
    )
    {
        double[] interior = CurveParts.Knots(knots, Task);
        double[]? distinctWeights = ShapeParts.Weights(weights, CurveParts.DistinctCount(interior, Task), Task);
        SolvedAt = parameters is null ? Data.Parameters : CurveParts.AscendingParameters(parameters, Task);
        return Submit(LeastSquares(interior, distinctWeights, SolvedAt), SolvedAt);
    }

    /// <summary>Submits a curve whose control points the method has found itself. It costs one trial.</summary>
    /// <param name="knots">The interior knots, in any order.</param>
    /// <param name="controlPoints">As <see cref="CurveDraft.ControlPoints"/> gives them.</param>
    /// <param name="weights">One for each control point; by default the curve is polynomial.</param>
    /// <param name="parameters">Where to start looking for each closest point; by default the initial ones.</param>
    /// <exception cref="InputException">The parts do not make a curve that the fit allows.</exception>
    public CurveDraft Submit(
        IEnumerable<double> knots,
        IEnumerable<Point> controlPoints,
        IEnumerable<double>? weights = null,
        IEnumerable<double>? parameters = null
    )
    {
        Spline spline = CurveParts.Spline(knots, controlPoints, weights, Task);
        return Submit(spline, parameters is null ? Data.Parameters : CurveParts.Parameters(parameters, Task));
    }

    /// <summary>
    /// The parameters of the points' closest points on a draft, made fit for another solve: ascending, and not across
    /// the seam. Measuring the draft found them, so this is free. A fit at fixed parameters gets those back.
    /// </summary>
    public double[] Project(CurveDraft draft)
    {
        ArgumentNullException.ThrowIfNull(draft);
        double[] parameters = [.. draft.Parameters];
        double previous = 0;
        for (int i = 0; i < parameters.Length; i++)
        {
            // A point that slid over the seam goes to the end that it came from.
            if (Task.Closed && Math.Abs(parameters[i] - previous) > AcrossSeam)
                parameters[i] = 1 - Math.Round(parameters[i]);
            parameters[i] = Math.Max(parameters[i], previous);
            previous = parameters[i];
        }
        return parameters;
    }

    /// <summary>
    /// Linearises <see cref="Solve"/> at a draft's knots, weights and projected parameters. It costs one evaluation for
    /// each free knot and weight, and is null if the budget cannot cover that.
    /// </summary>
    public Linearization? Linearize(CurveDraft draft)
    {
        double[] parameters = Project(draft);
        double[] ResidualsOf(double[][] knots, double[] weights) =>
            Task.Residuals(LeastSquares(knots[0], weights, parameters), parameters);
        return Linearize([draft.Knots()], draft.Weights(), ResidualsOf);
    }

    public override bool WantsLargerThan(CurveDraft draft)
    {
        if (bestOverSizes is null || !(bestOverSizes.Value <= draft.Value))
            bestOverSizes = draft;
        int size = draft.Spline.Count;
        RequireGrowth(size);
        if (!Running || size >= LargestSize)
            return false;
        return Task.Objective.Goal switch
        {
            FitGoal.Size => true,
            FitGoal.Tolerance => !Task.IsNearEnough(draft.Error),
            _ => size < (2 * bestOverSizes.Spline.Count) + SizesPastBest,
        };
    }

    /// <summary>As the public overload, for a curve in the form that the numerical code works in.</summary>
    internal CurveDraft Submit(Spline spline, ReadOnlySpan<double> parameters) => Enter(Task.Judge(spline, parameters));

    /// <summary>Endless; the size stays once it is the largest.</summary>
    internal IEnumerable<int> GrowingSizes()
    {
        int size = Options.ControlPoints ?? SmallestSize;
        while (true)
        {
            yield return size;
            size = Math.Min(size + 1 + (size / GrowthDivisor), LargestSize);
        }
    }

    private Spline LeastSquares(double[] interior, double[]? distinctWeights, double[] parameters)
    {
        solver ??= Task.NewSolver();
        parameters.CopyTo(solver.Parameters);
        double[]? weights = distinctWeights is null ? null : CurveParts.Wrapped(distinctWeights, Task);
        solver.Solve(Task.KnotsAround(interior), weights);
        return solver.ToSpline();
    }
}
