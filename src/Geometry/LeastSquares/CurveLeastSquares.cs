namespace Metaheur.Geometry;

/// <summary>
/// Finds the control points that fit points best at given parameters, knots and weights, through the banded
/// normal equations. It holds the last solution, allocates nothing once warm, and serves one thread.
/// <para>
/// The points are divided among the spans, and a <see cref="SpanKernel"/> gives each span's part of the equations.
/// Fixed ends are pinned. If the data then leave a control point undetermined, a little fairing decides it. A closed
/// curve's last control points repeat its first, so their equations are folded onto those across the seam.
/// </para>
/// </summary>
internal sealed class CurveLeastSquares(SampleColumns samples, int degree, CurveEnds ends)
{
    /// <summary>
    /// A pivot this small, against a typical one, means that the data leave a control point undetermined. Empirical.
    /// </summary>
    private const double SmallestPivot = 1e-8;

    /// <summary>A pinned control point has the pivot 1, which must pass however many points there are.</summary>
    private const double HighestPivotLimit = 0.5;

    /// <summary>Against a typical pivot. Empirical: light, so that it hardly moves what the data determine.</summary>
    private const double Fairing = 1e-6;

    /// <summary>How much stronger the fairing gets each time that the factoring fails. Empirical.</summary>
    private const double FairingGrowth = 1e3;

    /// <summary>The penalty on the control polygon's length, against that on its bending. Empirical.</summary>
    private const double LengthPenalty = 0.1;

    /// <summary>The second differences of the fairing couple control points two apart, even at degree 1.</summary>
    private const int LeastHalfWidth = 2;

    /// <summary>
    /// The share of its length that an end leg keeps when it is turned onto its tangent, so that it cannot vanish or
    /// point backwards. Empirical.
    /// </summary>
    private const double ShortestLeg = 0.1;

    private readonly SpanKernel kernel = SpanKernel.For(samples, degree);
    private readonly BandMatrix normal = new();
    private readonly BandMatrix factor = new();
    private readonly double[] spanNormal = new double[(degree + 1) * (degree + 1)];
    private readonly double[] parameters = new double[samples.Count + Lanes.Count];
    private readonly List<(int Index, Double4 Value)> pins = [];
    private SpanRange[] ranges = [];
    private Double4[] rightSide = [];
    private Double4[] solution = [];
    private Double4[] homogeneous = [];
    private double[] knots = [];
    private double[] weights = [];
    private int controlCount;
    private int rangeCount;
    private bool rational;

    /// <summary>One for each point, ascending within the knots' domain. Set them before solving.</summary>
    public Span<double> Parameters => parameters.AsSpan(0, samples.Count);

    public ReadOnlySpan<double> Knots => knots.AsSpan(0, controlCount + degree + 1);

    /// <summary>The spans that hold points.</summary>
    public ReadOnlySpan<SpanRange> Ranges => ranges.AsSpan(0, rangeCount);

    /// <summary>The number of distinct control points: fewer than are stored, if the curve is closed.</summary>
    public int Unknowns => ends.Periodic ? controlCount - degree : controlCount;

    /// <summary>The least pivot to trust. A typical one is about the number of points for each unknown.</summary>
    public static double SmallestPivotFor(int points, int unknowns) =>
        Math.Min(SmallestPivot * points / unknowns, HighestPivotLimit);

    /// <summary>Returns the weighted sum of squared residuals. Without weights the curve is polynomial.</summary>
    public double Solve(ReadOnlySpan<double> allKnots, ReadOnlySpan<double> controlWeights = default)
    {
        controlCount = allKnots.Length - degree - 1;
        rational = !controlWeights.IsEmpty;
        allKnots.CopyTo(Vectors.Reserve(ref knots, allKnots.Length));
        controlWeights.CopyTo(Vectors.Reserve(ref weights, controlCount));
        FindRanges();
        Assemble(controlWeights);

        pins.Clear();
        if (ends.Start is { } start)
            pins.Add((0, start));
        if (ends.End is { } end)
            pins.Add((controlCount - 1, end));
        SolvePinned();
        if (ends.HasTangent)
            AlignEnds();

        double sum = 0;
        foreach (SpanRange range in Ranges)
            sum += kernel.SumOfSquares(range, solution.AsSpan(range.Span - degree, degree + 1));
        return sum;
    }

    /// <summary>The solved control points, homogeneous, valid until the next solve.</summary>
    public ReadOnlySpan<Double4> Control()
    {
        Span<Double4> control = Vectors.Reserve(ref homogeneous, controlCount);
        for (int i = 0; i < controlCount; i++)
            control[i] = solution[i].Homogeneous(rational ? weights[i] : 1);
        return control;
    }

    public Spline ToSpline() => new(degree, Knots.ToArray(), Control().ToArray(), ends.Periodic);

    /// <summary>Replaces a change in the right-hand side with the change it causes in the control points.</summary>
    public void SolveForChange(Span<Double4> change)
    {
        FoldSeam(change);
        foreach (var (index, _) in pins)
            change[index] = Double4.Zero;
        factor.Solve(change);
        UnfoldSeam(change);
    }

    private void FindRanges()
    {
        Vectors.Reserve(ref ranges, controlCount);
        rangeCount = 0;
        int first = 0;
        for (int span = degree; span < controlCount; span++)
        {
            if (first == samples.Count)
                break;

            // A span leaves the points at its end to the next, unless it ends the domain.
            double spanEnd = knots[span + 1];
            int next = spanEnd == knots[controlCount] ? samples.Count : Monotone.FirstAtOrAbove(Parameters, spanEnd);
            if (next > first && spanEnd > knots[span])
            {
                ranges[rangeCount] = new SpanRange(span, first, next - first);
                rangeCount++;
                first = next;
            }
        }
    }

    private void Assemble(ReadOnlySpan<double> controlWeights)
    {
        int order = degree + 1;
        int unknowns = Unknowns;
        kernel.Reserve(controlCount);
        normal.Reset(unknowns, Math.Max(degree, LeastHalfWidth), ends.Periodic);
        Vectors.Reserve(ref rightSide, controlCount).Clear();
        foreach (SpanRange range in Ranges)
        {
            int first = range.Span - degree;
            bool crossesSeam = range.Span >= unknowns;
            kernel.Accumulate(range, parameters, Knots, controlWeights, spanNormal, rightSide.AsSpan(first, order));
            for (int i = 0; i < order; i++)
            {
                for (int j = 0; j <= i; j++)
                {
                    if (crossesSeam)
                        AddAcrossSeam(first + i, first + j, spanNormal[(i * order) + j]);
                    else
                        normal[first + i, first + j] += spanNormal[(i * order) + j];
                }
            }
        }
        FoldSeam(rightSide);
    }

    private void AddAcrossSeam(int i, int j, double value)
    {
        int row = i % Unknowns;
        int column = j % Unknowns;

        // An entry off the diagonal also stands for its mirror image, and both may fold onto the diagonal.
        bool foldsOntoDiagonal = row == column && i != j;
        normal[row, column] += foldsOntoDiagonal ? 2 * value : value;
    }

    /// <summary>Solves with the present pins, and with as much fairing as that takes.</summary>
    private void SolvePinned()
    {
        if (TrySolve(SmallestPivotFor(samples.Count, Unknowns)))
            return;

        double typicalPivot = (double)samples.Count / Unknowns;
        for (double strength = Fairing * typicalPivot; !double.IsInfinity(strength); strength *= FairingGrowth)
        {
            AddFairing(strength);
            if (TrySolve(smallestPivot: 0))
                return;
        }
        throw new InvalidOperationException("The knots, weights or parameters are not finite.");
    }

    private bool TrySolve(double smallestPivot)
    {
        Span<Double4> control = Vectors.Reserve(ref solution, controlCount);
        rightSide.AsSpan(0, controlCount).CopyTo(control);
        factor.CopyFrom(normal);
        foreach (var (index, value) in pins)
            factor.Pin(index, value, control);
        if (!factor.TryFactor(smallestPivot))
            return false;
        factor.Solve(control);
        UnfoldSeam(control);
        return true;
    }

    /// <summary>
    /// Penalises the control polygon's bending and, less, its length, which carries it across spans without data.
    /// </summary>
    private void AddFairing(double strength)
    {
        AddDifferencePenalty([1, -2, 1], strength);
        AddDifferencePenalty([1, -1], LengthPenalty * strength);
    }

    private void AddDifferencePenalty(ReadOnlySpan<double> stencil, double strength)
    {
        int places = ends.Periodic ? Unknowns : controlCount - stencil.Length + 1;
        for (int first = 0; first < places; first++)
        {
            for (int i = 0; i < stencil.Length; i++)
            {
                for (int j = 0; j <= i; j++)
                    AddAcrossSeam(first + i, first + j, strength * stencil[i] * stencil[j]);
            }
        }
    }

    /// <summary>
    /// Moves each end's neighbour to the nearest place on its tangent ray, and solves for the rest again.
    /// </summary>
    private void AlignEnds()
    {
        if (ends.StartTangent is { } start)
            PinOnRay(0, 1, start);
        if (ends.EndTangent is { } end)
            PinOnRay(controlCount - 1, controlCount - 2, -end);
        SolvePinned();
    }

    private void PinOnRay(int end, int neighbour, Double4 direction)
    {
        Double4 leg = solution[neighbour] - solution[end];
        double length = Math.Max(leg.Dot(direction), ShortestLeg * leg.Length());
        pins.Add((end, solution[end]));
        pins.Add((neighbour, solution[end] + (direction * length)));
    }

    /// <summary>Adds the values of a closed curve's repeated control points to those that they repeat.</summary>
    private void FoldSeam(Span<Double4> values)
    {
        for (int i = Unknowns; i < controlCount; i++)
            values[i % Unknowns] += values[i];
    }

    /// <summary>Copies values to the control points that repeat them.</summary>
    private void UnfoldSeam(Span<Double4> values)
    {
        for (int i = Unknowns; i < controlCount; i++)
            values[i] = values[i % Unknowns];
    }
}
