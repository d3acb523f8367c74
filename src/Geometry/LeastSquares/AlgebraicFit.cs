namespace Metaheur.Geometry;

/// <summary>
/// Weights and control points from one linear system, (A + λB)·y = λr: equation 6 of Alhendawi, "Approximation by Non-Uniform
/// Rational Basis Spline". A holds the squared distance of the homogeneous shape from each point's ray, and B and r hold (w − 1)².
/// </summary>
internal sealed class AlgebraicFit
{
    private readonly int dimension,
        stride;
    private readonly BandMatrix rays = new(),
        gram = new(),
        system = new();
    private readonly double[] sums;
    private readonly int halfWidth;
    private readonly bool cyclic;
    private readonly Dictionary<int, Double4> pins = [];

    /// <summary><paramref name="halfWidth"/> is the largest difference of two control points' indices that share a span.</summary>
    public AlgebraicFit(int controlCount, int halfWidth, int dimension, bool cyclic = false)
    {
        (this.dimension, stride, this.halfWidth, this.cyclic, sums) = (
            dimension,
            dimension + 1,
            halfWidth,
            cyclic,
            new double[controlCount]
        );
        rays.Reset(controlCount * stride, ((halfWidth + 1) * stride) - 1, cyclic);
        gram.Reset(controlCount, halfWidth, cyclic);
    }

    /// <summary>Fixes a control point, but not its weight. Call it before adding points.</summary>
    public void Pin(int control, Double4 point) => pins[control] = point;

    /// <summary>Adds a point, with the control points whose basis functions are not zero at its parameter.</summary>
    public void Add(Double4 point, double weight, ReadOnlySpan<int> controls, ReadOnlySpan<double> basis)
    {
        Double4 ray = point.Homogeneous().Direction();
        Span<Double4> across = stackalloc Double4[controls.Length * stride];
        for (int i = 0; i < across.Length; i++)
        {
            Double4 direction = Direction(controls[i / stride], i % stride);
            across[i] = (direction - (ray * ray.Dot(direction))) * basis[i / stride];
        }

        for (int i = 0; i < controls.Length; i++)
        {
            sums[controls[i]] += weight * basis[i];
            for (int j = 0; j <= i; j++)
            {
                gram[controls[i], controls[j]] += weight * basis[i] * basis[j];
                for (int a = 0; a < stride; a++)
                {
                    for (int b = 0; b <= (i == j ? a : dimension); b++)
                        rays[(controls[i] * stride) + a, (controls[j] * stride) + b] +=
                            weight * across[(i * stride) + a].Dot(across[(j * stride) + b]);
                }
            }
        }
    }

    /// <summary>
    /// The homogeneous control points, with λ raised until the least weight is at least <paramref name="leastRatio"/> of the largest.
    /// A control point without data stays at its <paramref name="fallback"/>.
    /// </summary>
    public Double4[] Solve(double lambda, double leastRatio, ReadOnlySpan<Double4> fallback)
    {
        for (; lambda < 1e7; lambda *= 10)
        {
            if (
                TrySolve(lambda, fallback) is { } control
                && control.Min(Lanes.Weight) is > 0 and var least
                && least >= leastRatio * control.Max(Lanes.Weight)
            )
                return control;
        }

        return fallback[..sums.Length].ToArray();
    }

    private Double4[]? TrySolve(double lambda, ReadOnlySpan<Double4> fallback)
    {
        system.CopyFrom(rays);
        var solution = new double[system.Size];
        double anchor = 1e-9 * Math.Min(lambda, 1) * sums.Average();
        for (int i = 0; i < sums.Length; i++)
        {
            solution[(i * stride) + dimension] = lambda * sums[i];
            for (int j = cyclic && i >= sums.Length - halfWidth ? 0 : Math.Max(0, i - halfWidth); j <= i; j++)
                system[(i * stride) + dimension, (j * stride) + dimension] += lambda * gram[i, j];
            for (int a = 0; a < stride; a++)
            {
                system[(i * stride) + a, (i * stride) + a] += anchor;
                solution[(i * stride) + a] += anchor * fallback[i][a < dimension ? a : 3];
            }
        }

        if (!system.TryFactor())
            return null;
        system.Solve(solution);
        var control = new Double4[sums.Length];
        for (int i = 0; i < solution.Length; i++)
            control[i / stride] += Direction(i / stride, i % stride) * solution[i];
        return control;
    }

    /// <summary>How one unknown moves a homogeneous control point. A pinned one can only slide along its ray.</summary>
    private Double4 Direction(int control, int unknown) =>
        pins.TryGetValue(control, out Double4 pinned)
            ? unknown == dimension
                ? pinned.Homogeneous()
                : Double4.Zero
            : Double4.Zero.WithElement(unknown == dimension ? 3 : unknown, 1);
}
