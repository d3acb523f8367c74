namespace Metaheur.Geometry;

/// <summary>
/// Finds the control points that fit points best at given parameters, knots and weights, through the banded
/// normal equations. It holds the last solution, allocates nothing once warm, and serves one thread.
/// </summary>
internal sealed class CurveLeastSquares(SampleColumns samples, int degree, CurveEnds ends)
{
    /// <summary>A pivot this small, against a typical one, means that the data leave a control point undetermined.</summary>
    private const double SmallestPivot = 1e-8;

    private const double Fairing = 1e-6;

    private readonly SpanKernel kernel = SpanKernel.For(samples, degree);
    private readonly BandMatrix normal = new(),
        factor = new();
    private readonly double[] spanNormal = new double[(degree + 1) * (degree + 1)];
    private readonly double[] parameters = new double[samples.Count + Lanes.Count];
    private readonly List<(int Index, Double4 Value)> pins = [];
    private SpanRange[] ranges = [];
    private Double4[] rightSide = [],
        solution = [],
        homogeneous = [];
    private double[] knots = [],
        weights = [];
    private int count,
        rangeCount;
    private bool rational;

    /// <summary>One for each point, ascending within the knots' domain. Set them before solving.</summary>
    public Span<double> Parameters => parameters.AsSpan(0, samples.Count);

    public ReadOnlySpan<double> Knots => knots.AsSpan(0, count + degree + 1);

    /// <summary>The spans that hold points.</summary>
    public ReadOnlySpan<SpanRange> Ranges => ranges.AsSpan(0, rangeCount);

    /// <summary>The number of distinct control points, which is fewer than are stored when the curve is closed.</summary>
    public int Unknowns => ends.Periodic ? count - degree : count;

    public static double SmallestPivotFor(int points, int unknowns) => Math.Min(SmallestPivot * points / unknowns, 0.5);

    /// <summary>Returns the weighted sum of squared residuals. Without weights the curve is polynomial.</summary>
    public double Solve(ReadOnlySpan<double> allKnots, ReadOnlySpan<double> controlWeights = default)
    {
        count = allKnots.Length - degree - 1;
        rational = !controlWeights.IsEmpty;
        allKnots.CopyTo(Vectors.Reserve(ref knots, allKnots.Length));
        controlWeights.CopyTo(Vectors.Reserve(ref weights, count));
        FindRanges();
        Assemble(controlWeights);

        pins.Clear();
        if (ends.Start is { } start)
            pins.Add((0, start));
        if (ends.End is { } end)
            pins.Add((count - 1, end));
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
        Span<Double4> control = Vectors.Reserve(ref homogeneous, count);
        for (int i = 0; i < count; i++)
            control[i] = solution[i].Homogeneous(rational ? weights[i] : 1);
        return control;
    }

    public Spline ToSpline() => new(degree, Knots.ToArray(), Control().ToArray(), ends.Periodic);

    /// <summary>Replaces a change in the right-hand side with the change in the control points that it causes.</summary>
    public void Respond(Span<Double4> change)
    {
        FoldSeam(change);
        foreach (var (index, _) in pins)
            change[index] = Double4.Zero;
        factor.Solve(change);
        UnfoldSeam(change);
    }

    private void FindRanges()
    {
        Vectors.Reserve(ref ranges, count);
        rangeCount = 0;
        for (int span = degree, first = 0; span < count && first < samples.Count; span++)
        {
            int next =
                knots[span + 1] == knots[count] ? samples.Count : Monotone.FirstAtOrAbove(Parameters, knots[span + 1]);
            if (next > first && knots[span + 1] > knots[span])
                (ranges[rangeCount++], first) = (new SpanRange(span, first, next - first), next);
        }
    }

    private void Assemble(ReadOnlySpan<double> controlWeights)
    {
        int order = degree + 1,
            unknowns = Unknowns;
        kernel.Reserve(count);
        normal.Reset(unknowns, Math.Max(degree, 2), ends.Periodic);
        Vectors.Reserve(ref rightSide, count).Clear();
        foreach (SpanRange range in Ranges)
        {
            int first = range.Span - degree;
            kernel.Accumulate(range, parameters, Knots, controlWeights, spanNormal, rightSide.AsSpan(first, order));
            for (int i = 0; i < order; i++)
            {
                for (int j = 0; j <= i; j++)
                {
                    if (range.Span < unknowns)
                        normal[first + i, first + j] += spanNormal[(i * order) + j];
                    else
                        AddAcrossSeam(first + i, first + j, spanNormal[(i * order) + j]);
                }
            }
        }
        FoldSeam(rightSide);
    }

    private void AddAcrossSeam(int i, int j, double value)
    {
        int row = i % Unknowns,
            column = j % Unknowns;
        normal[row, column] += row == column && i != j ? 2 * value : value;
    }

    private void SolvePinned()
    {
        double typical = (double)samples.Count / Unknowns;
        bool solved = TrySolve(SmallestPivotFor(samples.Count, Unknowns));
        for (double strength = Fairing * typical; !solved; strength *= 1e3)
        {
            if (double.IsInfinity(strength))
                throw new InvalidOperationException("The knots, weights or parameters are not finite.");
            AddFairing(strength);
            solved = TrySolve(0);
        }
    }

    private bool TrySolve(double smallestPivot)
    {
        Span<Double4> control = Vectors.Reserve(ref solution, count);
        rightSide.AsSpan(0, count).CopyTo(control);
        factor.CopyFrom(normal);
        foreach (var (index, value) in pins)
            factor.Pin(index, value, control);
        if (!factor.TryFactor(smallestPivot))
            return false;
        factor.Solve(control);
        UnfoldSeam(control);
        return true;
    }

    /// <summary>Penalises the control polygon's bending and, less, its length, which carries it across spans without data.</summary>
    private void AddFairing(double strength)
    {
        AddDifferencePenalty([1, -2, 1], strength);
        AddDifferencePenalty([1, -1], 0.1 * strength);
    }

    private void AddDifferencePenalty(ReadOnlySpan<double> stencil, double strength)
    {
        int places = ends.Periodic ? Unknowns : count - stencil.Length + 1;
        for (int first = 0; first < places; first++)
        {
            for (int i = 0; i < stencil.Length; i++)
            {
                for (int j = 0; j <= i; j++)
                    AddAcrossSeam(first + i, first + j, strength * stencil[i] * stencil[j]);
            }
        }
    }

    /// <summary>Moves each end's neighbour to the nearest place on its tangent ray, and solves for the rest again.</summary>
    private void AlignEnds()
    {
        if (ends.StartTangent is { } start)
            PinOnRay(0, 1, start);
        if (ends.EndTangent is { } end)
            PinOnRay(count - 1, count - 2, -end);
        SolvePinned();
    }

    private void PinOnRay(int end, int neighbour, Double4 direction)
    {
        Double4 leg = solution[neighbour] - solution[end];
        pins.Add((end, solution[end]));
        pins.Add((neighbour, solution[end] + (direction * Math.Max(leg.Dot(direction), 0.1 * leg.Length()))));
    }

    private void FoldSeam(Span<Double4> values)
    {
        for (int i = Unknowns; i < count; i++)
            values[i % Unknowns] += values[i];
    }

    private void UnfoldSeam(Span<Double4> values)
    {
        for (int i = Unknowns; i < count; i++)
            values[i] = values[i % Unknowns];
    }
}
