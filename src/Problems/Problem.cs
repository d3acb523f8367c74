namespace Metaheur.Problems;

/// <summary>The value to minimise at a point.</summary>
public delegate double Objective(ReadOnlySpan<double> x);

/// <summary>Writes several values for a point, such as residuals or constraints.</summary>
public delegate void VectorFunction(ReadOnlySpan<double> x, Span<double> values);

/// <summary>
/// Something to minimise: bounds and a pure function, which may be called from several threads at once.
/// The problem alone defines the error, so every optimiser is measured alike.
/// </summary>
public abstract class Problem(Bounds bounds)
{
    public Bounds Bounds { get; } = bounds;

    public int Dimension => Bounds.Dimension;

    /// <summary>
    /// Where local methods begin; without it they begin at random. It is evaluated first, so no result is worse.
    /// </summary>
    public IReadOnlyList<double>? Start { get; init; }

    /// <summary>
    /// The least possible value, if known. It is used to report errors; optimisers do not look at it.
    /// </summary>
    public double? KnownOptimum { get; init; }

    public Constraints? Constraints { get; init; }

    /// <summary>The indices of the variables that are rounded to whole numbers before each evaluation.</summary>
    public IReadOnlyList<int> Integers { get; init; } = [];

    /// <summary>
    /// An evaluation takes a millisecond or more. Generations are then evaluated in parallel, and experiments keep a
    /// journal to resume from.
    /// </summary>
    public bool IsCostly { get; init; }

    internal virtual bool IsConstrained => Constraints is not null;

    /// <summary>What messages call it.</summary>
    internal virtual string Noun => "problem";

    /// <summary>Why an optimiser that needs variables cannot be used, if <see cref="Dimension"/> is 0.</summary>
    internal virtual string WhyNoVariables => "there are no variables to search";

    public static Problem From(
        Bounds bounds,
        Objective objective,
        IReadOnlyList<double>? start = null,
        Constraints? constraints = null,
        IReadOnlyList<int>? integers = null,
        bool isCostly = false
    ) =>
        new LambdaProblem(bounds, objective)
        {
            Start = start,
            Constraints = constraints,
            Integers = integers ?? [],
            IsCostly = isCostly,
        };

    /// <summary>Minimises the sum of squares of <paramref name="count"/> residuals.</summary>
    public static LeastSquaresProblem FromResiduals(
        Bounds bounds,
        int count,
        VectorFunction residuals,
        IReadOnlyList<double>? start = null
    ) => new LambdaResiduals(bounds, count, residuals) { Start = start };

    /// <summary>The objective. NaN means that the point is unusable.</summary>
    public abstract double Evaluate(ReadOnlySpan<double> x);

    internal virtual Outcome Assess(ReadOnlySpan<double> x) => new(Evaluate(x), Constraints?.ViolationAt(x) ?? 0);

    /// <summary>Refuses a start point or integer variables that do not match the bounds.</summary>
    internal void Validate()
    {
        if (Start is { } start && start.Count != Dimension)
            throw new InputException(
                $"the start point has {start.Count} values, but the problem has {Dimension} variables"
            );
        if (Start?.Any(double.IsNaN) == true)
            throw new InputException("the start point holds NaN; give a number for each variable");
        foreach (int index in Integers)
        {
            if (index < 0 || index >= Dimension)
                throw new InputException(
                    $"there is no variable {index + 1} to make an integer; the problem has {Dimension}"
                );
            if (Math.Ceiling(Bounds.Lower[index]) > Bounds.Upper[index])
                throw new InputException($"variable {index + 1} is an integer, but its bounds hold none");
        }
    }

    private sealed class LambdaProblem(Bounds bounds, Objective objective) : Problem(bounds)
    {
        public override double Evaluate(ReadOnlySpan<double> x) => objective(x);
    }

    private sealed class LambdaResiduals(Bounds bounds, int count, VectorFunction function)
        : LeastSquaresProblem(bounds, count)
    {
        public override double Evaluate(ReadOnlySpan<double> x, Span<double> residuals)
        {
            function(x, residuals);
            return Vectors.Dot(residuals, residuals);
        }
    }
}

/// <summary>The objective at a point, and the sum of the amounts by which it breaks the constraints.</summary>
internal readonly record struct Outcome(double Value, double Violation);
