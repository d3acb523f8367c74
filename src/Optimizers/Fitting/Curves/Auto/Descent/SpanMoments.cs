using System.Runtime.CompilerServices;

namespace Metaheur.Optimizers;

/// <summary>
/// The Gauss–Newton model of a segment's cost, in terms of each span's polynomial coefficients. A span is Σ
/// cₖ·sᵏ in its own variable s, from −1 to 1, so the model consists of sums over its residuals times powers of
/// s: the moments. Every variable changes a span by some polynomial, so these few sums are all that the equations need,
/// and the work for each sample does not grow with the number of variables.
/// </summary>
internal sealed class SpanMoments(int degree)
{
    private const int WeightLane = 3;

    /// <summary>At a high power most residuals hardly count. Those emphasised less than this are skipped.</summary>
    private const double NegligibleEmphasis = 1e-9;

    private readonly int hessianMoments = (2 * degree) + 1;
    private readonly int order = degree + 1;
    private Double4[] hessians = [];
    private Double4[] forces = [];

    /// <summary>The lanes of a homogeneous point that can change: the coordinates, and perhaps the weight.</summary>
    public int[] Axes { get; private set; } = [];

    /// <summary>
    /// The sum over the samples of their stiffness: the weight, times the emphasis that the power gives.
    /// </summary>
    public double TotalStiffness { get; private set; }

    /// <summary>The sum of stiffness times squared distance, which is the cost without penalties.</summary>
    public double TotalCost { get; private set; }

    /// <summary>Σ sᵏ · (the column of a residual's Hessian for the a-th of the <see cref="Axes"/>).</summary>
    public Double4 Hessian(int span, int a, int k) => hessians[HessianStart(span, a) + k];

    /// <summary>Σ sᵏ · (a residual's force), which points downhill.</summary>
    public Double4 Force(int span, int k) => forces[(span * order) + k];

    /// <summary>Sums the residuals of the segment that the evaluator has just measured.</summary>
    public void Gather(SegmentEvaluator evaluator, Segment segment, int dimension, bool movesWeights, double power)
    {
        ChooseAxes(dimension, movesWeights);
        Vectors.Reserve(ref hessians, segment.Count * Axes.Length * hessianMoments).Clear();
        Vectors.Reserve(ref forces, segment.Count * order).Clear();
        TotalStiffness = 0;
        TotalCost = 0;

        bool isRational = movesWeights || segment.Spline.Control.Any(point => point.Weight() != 1);
        double extraRadial = Math.Max(power - 2, 0);
        foreach (ref readonly Residual residual in evaluator.Residuals)
        {
            double squared = residual.Offset.SquaredLength();
            double stiffness = residual.Weight * PowerNorm.Emphasis(residual.Weight * squared, power);
            if (!residual.IsStrayPenalty)
            {
                TotalStiffness += stiffness;
                TotalCost += stiffness * squared;
            }

            if (stiffness > NegligibleEmphasis * residual.Weight)
                Add(residual, evaluator.Curve, squared, stiffness, extraRadial, isRational);
        }
    }

    private int HessianStart(int span, int a) => ((span * Axes.Length) + a) * hessianMoments;

    private void ChooseAxes(int dimension, bool movesWeights)
    {
        int count = dimension + (movesWeights ? 1 : 0);
        int last = movesWeights ? WeightLane : dimension - 1;
        if (Axes.Length != count || Axes[^1] != last)
            Axes = [.. Enumerable.Range(0, count - 1), last];
    }

    /// <summary>
    /// Over its stiffness, a sample's Hessian is I − ττᵀ + (p − 2)·nnᵀ, with τ the direction in which it
    /// slides and n that of its offset. A penalty's is (p − 1)·nnᵀ. A homogeneous change d moves the point C by
    /// (d.xyz − C·d.w) / w, which carries both to all four lanes.
    /// </summary>
    private void Add(
        in Residual residual,
        PiecewiseCurve curve,
        double squared,
        double stiffness,
        double extraRadial,
        bool isRational
    )
    {
        Double4 offset = residual.Offset;
        Double4 velocity = residual.Velocity;
        double squaredSpeed = velocity.SquaredLength();

        // The factors of I, of velocity · velocityᵀ and of offset · offsetᵀ.
        double isotropic = residual.IsStrayPenalty ? 0 : 1;
        double tangential = squaredSpeed > 0 ? -1 / squaredSpeed : 0;
        double radial = squared > 0 ? (extraRadial + 1 - isotropic) / squared : 0;

        Double4 point = Double4.Zero;
        double inverseWeight = 1;
        if (isRational)
        {
            Double4 homogeneous = curve.HomogeneousAt(residual.Span, residual.Parameter);
            point = homogeneous.Cartesian();
            inverseWeight = 1 / homogeneous.Weight();
            offset = WithWeightLane(offset, point);
            velocity = WithWeightLane(velocity, point);
        }

        double s = curve.Local(residual.Span, residual.Parameter);
        AddMoments(forces.AsSpan(residual.Span * order, order), offset * (stiffness * inverseWeight), s);

        double scale = stiffness * inverseWeight * inverseWeight;
        for (int a = 0; a < Axes.Length; a++)
        {
            int axis = Axes[a];
            Double4 identity = axis == WeightLane ? -point : UnitVector(axis);
            if (isRational)
                identity = WithWeightLane(identity, point);

            Double4 column = Lanes.Fma(offset, radial * offset[axis], identity * isotropic);
            column = Lanes.Fma(velocity, tangential * velocity[axis], column);
            AddMoments(hessians.AsSpan(HessianStart(residual.Span, a), hessianMoments), column * scale, s);
        }
    }

    /// <summary>sums[k] += value · sᵏ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddMoments(Span<Double4> sums, Double4 value, double s)
    {
        foreach (ref Double4 sum in sums)
        {
            sum += value;
            value *= s;
        }
    }

    /// <summary>A direction with the part that acts on the weight, at a point of a rational curve.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Double4 WithWeightLane(Double4 direction, Double4 point) =>
        direction.WithElement(WeightLane, -direction.Dot(point));

    /// <summary>Made by a mask, since the lane is not a constant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Double4 UnitVector(int axis) => Vector256.Equals(Double4.Indices, Lanes.All(axis)) & Double4.One;
}
