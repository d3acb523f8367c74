using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace Metaheur.Optimizers;

/// <summary>
/// What a method for surfaces works through. A surface covers 0 to 1 in u and in v, and is given by its interior
/// knots. Each way it has as many control points as interior knots, and <see cref="FitSearch{TDraft}.Degree"/> + 1
/// more. Control points and weights go row by row, each row running along v.
/// </summary>
public sealed class SurfaceSearch : FitSearch<SurfaceDraft>
{
    /// <summary>The sides of successive nets are in this ratio. It is empirical.</summary>
    private const double Growth = 4 / 3.0;

    /// <summary>More than it takes to grow from the smallest net to the largest.</summary>
    private const int MostGrowthSteps = 30;

    /// <summary>
    /// Schwarz's criterion falls unevenly, so this many worse sizes in a row are allowed. It is empirical.
    /// </summary>
    private const int SizesPastBest = 3;

    private SurfaceLeastSquares? solver;
    private double bestValueOverSizes = double.PositiveInfinity;
    private int sizesSinceBest;

    internal SurfaceSearch(Search search, SurfaceProblem problem)
        : base(search, problem, problem.Task.Variables.Start) => Task = problem.Task;

    public SurfaceOptions Options => Task.Options;

    /// <summary>Each point's initial parameters.</summary>
    public ImmutableArray<Uv> Parameters => ImmutableCollectionsMarshal.AsImmutableArray(Data.Parameters);

    internal SurfaceTask Task { get; }

    internal SurfaceData Data => Task.Data;

    /// <summary>The problem's own interior knots for so many control points one way. They are equidistant.</summary>
    public double[] InitialKnots(int count)
    {
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(count, Degree);
        return Task.EvenKnots(count);
    }

    /// <summary>
    /// The size asked for, or else growing sizes for as long as the fit calls for them. Try a surface at each.
    /// </summary>
    public IEnumerable<GridSize> Sizes() => WhileWanted(AllSizes());

    /// <summary>Solves for the control points by least squares, and submits the surface. It costs one trial.</summary>
    /// <param name="knotsU">The interior knots in u, in any order.</param>
    /// <param name="knotsV">The interior knots in v.</param>
    /// <param name="weights">One for each control point; by default the surface is polynomial.</param>
    /// <param name="parameters">Such as from <see cref="Project"/>; by default the initial ones.</param>
    /// <exception cref="InputException">The parts do not make a surface that the fit allows.</exception>
    public SurfaceDraft Solve(
        IEnumerable<double> knotsU,
        IEnumerable<double> knotsV,
        IEnumerable<double>? weights = null,
        IEnumerable<Uv>? parameters = null
    )
    {
        var (u, v) = CheckedAxes(knotsU, knotsV);
        double[]? checkedWeights = ShapeParts.Weights(weights, u.Count * v.Count, Task);
        Uv[] solvedAt = CheckedParameters(parameters);
        return Submit(LeastSquares(u, v, checkedWeights, solvedAt), solvedAt);
    }

    /// <summary>Submits a surface whose control points the method has found itself. It costs one trial.</summary>
    /// <param name="knotsU">The interior knots in u, in any order.</param>
    /// <param name="knotsV">The interior knots in v.</param>
    /// <param name="controlPoints">Not multiplied by their weights.</param>
    /// <param name="weights">One for each control point; by default the surface is polynomial.</param>
    /// <param name="parameters">Where to start looking for each closest point; by default the initial ones.</param>
    /// <exception cref="InputException">The parts do not make a surface that the fit allows.</exception>
    public SurfaceDraft Submit(
        IEnumerable<double> knotsU,
        IEnumerable<double> knotsV,
        IEnumerable<Point> controlPoints,
        IEnumerable<double>? weights = null,
        IEnumerable<Uv>? parameters = null
    )
    {
        var (u, v) = CheckedAxes(knotsU, knotsV);
        int count = u.Count * v.Count;
        Double4[] control = ShapeParts.Control(
            controlPoints,
            ShapeParts.Weights(weights, count, Task),
            count,
            Dimension
        );
        return Submit(new TensorSpline(Degree, Degree, u.Knots, v.Knots, control), CheckedParameters(parameters));
    }

    /// <summary>
    /// The parameters of the points' closest points on a draft. Measuring the draft found them, so this is free.
    /// A fit at fixed parameters gets those back.
    /// </summary>
    public Uv[] Project(SurfaceDraft draft) => Task.MeasuresClosest ? [.. draft.Parameters] : [.. Data.Parameters];

    /// <summary>
    /// Linearises <see cref="Solve"/> at a draft's knots, weights and projected parameters. It costs one evaluation for
    /// each free knot and weight, and is null if the budget cannot cover that.
    /// </summary>
    public Linearization? Linearize(SurfaceDraft draft)
    {
        return Linearize([draft.KnotsU(), draft.KnotsV()], draft.Weights(), ResidualsOf);

        double[] ResidualsOf(double[][] knots, double[] weights)
        {
            double[]? freeWeights = WeightsAreFree ? weights : null;
            TensorSpline spline = LeastSquares(Task.Axis(knots[0]), Task.Axis(knots[1]), freeWeights, draft.Parameters);
            return Task.Residuals(spline, draft.Parameters);
        }
    }

    public override bool WantsLargerThan(SurfaceDraft draft)
    {
        RequireGrowth(draft.Spline.Control.Length);
        if (draft.Value < bestValueOverSizes)
        {
            bestValueOverSizes = draft.Value;
            sizesSinceBest = 0;
        }
        else
        {
            sizesSinceBest++;
        }

        bool isDone = Task.Objective.Goal switch
        {
            FitGoal.Size => true,
            FitGoal.Tolerance => draft.Error <= Math.Max(Task.Objective.Tolerance, Data.Resolution),
            _ => sizesSinceBest > SizesPastBest || draft.Error < FitObjective.NoiseFloor,
        };
        return Running && !isDone;
    }

    /// <summary>As the public overload, for a surface in the form that the numerical code works in.</summary>
    internal SurfaceDraft Submit(TensorSpline spline, Uv[]? parameters = null) =>
        Enter(Task.Judge(spline, parameters ?? Data.Parameters, Threads));

    /// <summary>Submits a surface that the task has just measured.</summary>
    internal void Submit(SurfaceDraft draft) => Enter(draft);

    /// <summary>
    /// As <see cref="Sizes"/>, but giving the interior knots: first a start's, if it has the fit's degree, and then
    /// equidistant ones for larger nets.
    /// </summary>
    internal IEnumerable<(double[] U, double[] V)> KnotsFrom(SurfaceDraft? start)
    {
        (double[], double[]) EvenKnots(GridSize size) => (InitialKnots(size.Rows), InitialKnots(size.Columns));
        if (start is null || start.Spline.DegreeU != Degree)
            return WhileWanted(AllSizes().Select(EvenKnots));
        IEnumerable<GridSize> larger = AllSizes().Where(size => size.Count > start.Spline.Control.Length);
        return WhileWanted(larger.Select(EvenKnots).Prepend((start.KnotsU(), start.KnotsV())));
    }

    /// <summary>Where the points lie on a start, or without one their initial parameters.</summary>
    internal Uv[] ParametersFrom(SurfaceDraft? start) => start is null ? Data.Parameters : Project(start);

    private IEnumerable<GridSize> AllSizes() => Options.ControlPoints is { } size ? [size] : GrowingSizes();

    private IEnumerable<GridSize> GrowingSizes() =>
        Enumerable
            .Range(0, MostGrowthSteps)
            .Select(SizeAt)
            .Distinct()
            .TakeWhile(size => Task.WhyTooLarge(size) is null);

    /// <summary>A square net, but for a grid with no more control points either way than the grid has lines.</summary>
    private GridSize SizeAt(int step)
    {
        int side = (int)((Degree + 1) * Portable.Pow(Growth, step));
        if (Data.Lines is not var (rows, columns))
            return new GridSize(side, side);
        return new GridSize(Math.Min(side, rows.Length), Math.Min(side, columns.Length));
    }

    /// <summary>A solve that the caller pays for.</summary>
    internal TensorSpline LeastSquares(AxisBasis u, AxisBasis v, double[]? weights, Uv[] parameters)
    {
        solver ??= Task.NewSolver();
        return parameters == Data.Parameters
            ? Task.LeastSquares(solver, u, v, weights, Threads)
            : solver.Solve(u, v, parameters, weights, Threads);
    }

    private (AxisBasis U, AxisBasis V) CheckedAxes(IEnumerable<double> knotsU, IEnumerable<double> knotsV)
    {
        double[] inU = ShapeParts.Knots(knotsU, Degree);
        double[] inV = ShapeParts.Knots(knotsV, Degree);
        var size = new GridSize(inU.Length + Degree + 1, inV.Length + Degree + 1);
        if (Options.ControlPoints is { } asked && size != asked)
            throw ShapeParts.Refusal(
                $"the knots make {size} control points, and this fit asks for {asked}; take sizes from Sizes()"
            );
        if (Task.WhyTooLarge(size) is { } reason)
            throw ShapeParts.Refusal(reason);
        if (!KnotsAreFree)
        {
            ShapeParts.RequireInitialKnots(inU, InitialKnots(size.Rows));
            ShapeParts.RequireInitialKnots(inV, InitialKnots(size.Columns));
        }
        return (Task.Axis(inU), Task.Axis(inV));
    }

    private Uv[] CheckedParameters(IEnumerable<Uv>? parameters) =>
        parameters is null
            ? Data.Parameters
            : ShapeParts.Parameters(parameters, Data.Count, at => at is { U: >= 0 and <= 1, V: >= 0 and <= 1 });
}
