namespace Metaheur.Geometry;

/// <summary>
/// Weights and control points from one linear system, (A + λB)·y = λr: equation 6 of Alhendawi, "Approximation by
/// Non-Uniform Rational Basis Spline". A holds the squared distance of the homogeneous shape from each point's ray, and
/// B and r hold (w − 1)². The unknowns y are each control point's homogeneous coordinates, and then its weight.
/// </summary>
internal sealed class AlgebraicFit
{
    /// <summary>How much λ grows when the weights come out too uneven. Empirical.</summary>
    private const double LambdaGrowth = 10;

    /// <summary>Empirical: where raising λ is given up, and the fallback is returned.</summary>
    private const double LambdaLimit = 1e7;

    /// <summary>
    /// How firmly each unknown is drawn to its fallback, against the data's mean pull on a control point. Empirical:
    /// faint, so that it decides only what the data do not.
    /// </summary>
    private const double Anchoring = 1e-9;

    private readonly int dimension;
    private readonly int unknownsPerControl;
    private readonly int halfWidth;
    private readonly bool cyclic;
    private readonly Dictionary<int, Double4> pins = [];

    /// <summary>A.</summary>
    private readonly BandMatrix rays = new();

    /// <summary>B, which couples only weights, with a row for each control point.</summary>
    private readonly BandMatrix gram = new();

    /// <summary>r, likewise: each basis function summed over the points.</summary>
    private readonly double[] basisSums;
    private readonly BandMatrix system = new();

    /// <summary>
    /// <paramref name="halfWidth"/> is the largest difference of two control points' indices that share a span.
    /// </summary>
    public AlgebraicFit(int controlCount, int halfWidth, int dimension, bool cyclic = false)
    {
        this.dimension = dimension;
        this.halfWidth = halfWidth;
        this.cyclic = cyclic;
        unknownsPerControl = dimension + 1;
        basisSums = new double[controlCount];
        rays.Reset(controlCount * unknownsPerControl, ((halfWidth + 1) * unknownsPerControl) - 1, cyclic);
        gram.Reset(controlCount, halfWidth, cyclic);
    }

    private int ControlCount => basisSums.Length;

    /// <summary>Fixes a control point, but not its weight. Call it before adding points.</summary>
    public void Pin(int control, Double4 point) => pins[control] = point;

    /// <summary>Adds a point, with the control points whose basis functions are not zero at its parameter.</summary>
    public void Add(Double4 point, double weight, ReadOnlySpan<int> controls, ReadOnlySpan<double> basis)
    {
        // How each unknown moves the shape across the point's ray. Moving along it does not change the Cartesian point.
        Double4 ray = point.Homogeneous().Direction();
        Span<Double4> across = stackalloc Double4[controls.Length * unknownsPerControl];
        for (int i = 0; i < controls.Length; i++)
        {
            for (int part = 0; part < unknownsPerControl; part++)
            {
                Double4 direction = Direction(controls[i], part);
                Double4 alongRay = ray * ray.Dot(direction);
                across[Unknown(i, part)] = (direction - alongRay) * basis[i];
            }
        }

        for (int i = 0; i < controls.Length; i++)
        {
            basisSums[controls[i]] += weight * basis[i];
            for (int j = 0; j <= i; j++)
            {
                gram[controls[i], controls[j]] += weight * basis[i] * basis[j];
                for (int a = 0; a < unknownsPerControl; a++)
                {
                    // Of a block on the diagonal, only the lower triangle is stored.
                    int lastPart = i == j ? a : dimension;
                    for (int b = 0; b <= lastPart; b++)
                    {
                        double product = across[Unknown(i, a)].Dot(across[Unknown(j, b)]);
                        rays[Unknown(controls[i], a), Unknown(controls[j], b)] += weight * product;
                    }
                }
            }
        }
    }

    /// <summary>
    /// The homogeneous control points, with λ raised until the least weight is at least <paramref name="leastRatio"/>
    /// of the largest. A control point without data stays at its <paramref name="fallback"/>.
    /// </summary>
    public Double4[] Solve(double lambda, double leastRatio, ReadOnlySpan<Double4> fallback)
    {
        while (lambda < LambdaLimit)
        {
            Double4[]? control = TrySolve(lambda, fallback);
            if (control is not null && HasEvenWeights(control, leastRatio))
                return control;
            lambda *= LambdaGrowth;
        }
        return fallback[..ControlCount].ToArray();
    }

    private static bool HasEvenWeights(Double4[] control, double leastRatio)
    {
        double least = control.Min(Lanes.Weight);
        double largest = control.Max(Lanes.Weight);
        return least > 0 && least >= leastRatio * largest;
    }

    private Double4[]? TrySolve(double lambda, ReadOnlySpan<Double4> fallback)
    {
        system.CopyFrom(rays);
        var solution = new double[system.Size];
        AddWeightPenalty(lambda, solution);
        AddAnchors(Anchoring * Math.Min(lambda, 1) * basisSums.Average(), fallback, solution);
        if (!system.TryFactor())
            return null;
        system.Solve(solution);

        var control = new Double4[ControlCount];
        for (int i = 0; i < control.Length; i++)
        {
            for (int part = 0; part < unknownsPerControl; part++)
                control[i] += Direction(i, part) * solution[Unknown(i, part)];
        }
        return control;
    }

    /// <summary>Adds λB to the system, and writes λr.</summary>
    private void AddWeightPenalty(double lambda, Span<double> rightSide)
    {
        for (int i = 0; i < ControlCount; i++)
        {
            rightSide[WeightUnknown(i)] = lambda * basisSums[i];
            bool wrapsRound = cyclic && i >= ControlCount - halfWidth;
            int first = wrapsRound ? 0 : Math.Max(0, i - halfWidth);
            for (int j = first; j <= i; j++)
                system[WeightUnknown(i), WeightUnknown(j)] += lambda * gram[i, j];
        }
    }

    private void AddAnchors(double strength, ReadOnlySpan<Double4> fallback, Span<double> rightSide)
    {
        for (int i = 0; i < ControlCount; i++)
        {
            for (int part = 0; part < unknownsPerControl; part++)
            {
                int unknown = Unknown(i, part);
                system[unknown, unknown] += strength;
                rightSide[unknown] += strength * fallback[i][LaneOf(part)];
            }
        }
    }

    /// <summary>How one unknown moves a homogeneous control point. A pinned one can only slide along its ray.</summary>
    private Double4 Direction(int control, int part)
    {
        if (pins.TryGetValue(control, out Double4 pinned))
            return part == dimension ? pinned.Homogeneous() : Double4.Zero;
        return Double4.Zero.WithElement(LaneOf(part), 1);
    }

    private int Unknown(int control, int part) => (control * unknownsPerControl) + part;

    private int WeightUnknown(int control) => Unknown(control, dimension);

    private int LaneOf(int part) => part == dimension ? Lanes.WeightLane : part;
}
