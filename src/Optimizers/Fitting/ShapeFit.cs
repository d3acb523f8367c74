namespace Metaheur.Optimizers;

/// <summary>How well a fitted curve or surface does, measured afresh on it in the data's units.</summary>
public abstract record ShapeFit
{
    private protected ShapeFit(SearchResult result) => (Evaluations, Seconds) = (result.Evaluations, result.Seconds);

    /// <summary>The largest distance, outliers aside.</summary>
    public double MaxError { get; internal init; }

    public double RmsError { get; internal init; }

    /// <summary>Null if no tolerance was given.</summary>
    public bool? ToleranceMet { get; internal init; }

    /// <summary>Why the tolerance is not met, and what to do about it; otherwise null.</summary>
    public string? Shortfall { get; internal init; }

    /// <summary>How far each point is from the shape, in the order of the input.</summary>
    public IReadOnlyList<double> Distances { get; internal init; } = [];

    public long Evaluations { get; }

    public double Seconds { get; }

    /// <summary>The control points that a file stores.</summary>
    internal abstract int ControlPointCount { get; }

    internal abstract PointSet Points { get; }

    /// <summary>This fit of a converted shape, with the largest distance that was found between its samples.</summary>
    internal ShapeFit Including(double worst, FitObjective objective) =>
        ToleranceMet == true && objective.Measure == ErrorMeasure.Max && worst > objective.Tolerance * objective.Scale
            ? this with
            {
                MaxError = worst,
                ToleranceMet = false,
                Shortfall = "the shape has detail finer than it could be sampled; raise the tolerance",
            }
            : this with
            {
                MaxError = Math.Max(worst, MaxError),
            };

    private protected static string WhyShort(
        SearchResult result,
        FitObjective objective,
        double resolution,
        string hint
    ) =>
        objective.Tolerance < 1.02 * resolution
            ? FormattableString.Invariant(
                $"with these coordinates, distances below about {resolution * objective.Scale:G2} are rounding; raise the tolerance"
            )
        : result.WasCutShort ? "the search ended first; give it more evaluations or time"
        : $"the method found no better shape that stays with the data; raise the tolerance ({hint})";

    private protected static (double Max, double Rms) Errors(double[] distances) =>
        (distances.Max(), Math.Sqrt(Vectors.Dot(distances, distances) / distances.Length));
}
