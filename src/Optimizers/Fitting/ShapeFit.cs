using static System.FormattableString;

namespace Metaheur.Optimizers;

/// <summary>How well a fitted curve or surface does, measured afresh on it in the data's units.</summary>
public abstract record ShapeFit
{
    /// <summary>A point that is missed by this share of the extent stands out in a drawing. Empirical.</summary>
    internal const double CoarseError = 0.02;

    /// <summary>A deviation beyond this share of the extent is plain to see in a drawing. Empirical.</summary>
    private const double GlaringDeviation = 0.04;

    /// <summary>A deviation of up to this many errors is that of a coarse fit, not a swing. Empirical.</summary>
    private const double DeviationInErrors = 1.5;

    internal const string SearchEndedFirst = "the search ended first; give it more evaluations or time";

    private readonly IReadOnlyList<string> methodWarnings;

    private protected ShapeFit(SearchResult result)
    {
        methodWarnings = result.Warnings;
        Evaluations = result.Evaluations;
        Seconds = result.Seconds;
        StopReason = result.StopReason;
        WasCutShort = result.WasCutShort;
    }

    /// <summary>The largest distance, outliers aside.</summary>
    public double MaxError { get; internal init; }

    public double RmsError { get; internal init; }

    /// <summary>
    /// How far the shape goes from the data between the points: for a curve from the segments that join them, and for
    /// a surface from the facets between them. For a converted shape, how far it goes from the given one.
    /// </summary>
    public double Deviation { get; internal init; }

    /// <summary>
    /// What a user should know before relying on the shape, such as a loop or fold that the points do not hold, a
    /// tolerance inside their noise, or a step that the method left out. Each is a sentence without its full stop.
    /// </summary>
    public IReadOnlyList<string> Warnings
    {
        get;
        internal init => field = [.. methodWarnings.Union(value)];
    } = [];

    /// <summary>Null if no tolerance was given.</summary>
    public bool? ToleranceMet { get; internal init; }

    /// <summary>Why the tolerance is not met, and what to do about it; otherwise null.</summary>
    public string? Shortfall { get; internal init; }

    /// <summary>How far each point is from the shape, in the order of the input.</summary>
    public IReadOnlyList<double> Distances { get; internal init; } = [];

    /// <summary>All that the fit spent, at every size and in every attempt.</summary>
    public long Evaluations { get; internal init; }

    public double Seconds { get; internal init; }

    public SearchStopReason StopReason { get; internal init; }

    /// <summary>Whether the budget or a cancellation ended the search, and not the method.</summary>
    internal bool WasCutShort { get; }

    /// <summary>The control points that a file stores.</summary>
    internal abstract int ControlPointCount { get; }

    internal abstract PointSet Points { get; }

    /// <summary>The best shape of a search, whether it was submitted whole or evaluated as a vector.</summary>
    internal static TDraft BestOf<TDraft>(IShapeProblem problem, SearchResult result)
        where TDraft : Draft => (TDraft)(result.Solution ?? problem.DraftAt([.. result.X]));

    /// <summary>This fit of a converted shape, with the largest distance that was found between its samples.</summary>
    internal ShapeFit Including(double worst, FitObjective objective)
    {
        bool missesBetween = objective.Measure == ErrorMeasure.Max && worst > objective.Tolerance * objective.Scale;
        if (ToleranceMet != true || !missesBetween)
            return this with { MaxError = Math.Max(worst, MaxError) };
        return this with
        {
            MaxError = worst,
            ToleranceMet = false,
            Shortfall = "the shape has detail finer than it could be sampled; raise the tolerance",
        };
    }

    private protected static bool? MeetsTolerance(Draft draft, FitTask task) =>
        task.Objective.Goal == FitGoal.Tolerance ? draft.Error <= task.Objective.Tolerance : null;

    /// <summary><paramref name="hint"/> is for when the method itself fell short.</summary>
    private protected static string WhyShort(SearchResult result, FitTask task, string hint)
    {
        FitData data = task.Data;
        if (task.Objective.Tolerance < FitObjective.AttainableMargin * data.Resolution)
        {
            string rounding = Invariant($"{data.Resolution * data.Scale:G2}");
            return $"with these coordinates, distances below about {rounding} are rounding; raise the tolerance";
        }
        if (result.WasCutShort)
            return SearchEndedFirst;
        return $"the method found no better shape that stays with the data; raise the tolerance ({hint})";
    }

    private protected static double RootMeanSquare(double[] distances) =>
        Math.Sqrt(Vectors.Dot(distances, distances) / distances.Length);

    /// <summary>
    /// Whether a deviation between the points deserves a warning. Both lengths are in the unit frame.
    /// </summary>
    internal static bool IsGlaring(double deviation, double maxError) =>
        deviation > Math.Max(GlaringDeviation, DeviationInErrors * maxError);
}
