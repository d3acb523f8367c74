namespace Metaheur.Optimizers;

/// <summary>
/// The Gauss–Newton model of a patch's cost, in terms of each span's polynomial coefficients.
/// Every unknown changes a span by some polynomial, so these few sums over its pulls are all that the equations need,
/// and the work for each site does not grow with the number of unknowns.
/// </summary>
internal sealed class SpanMoments(int degree)
{
    private readonly int powers = (2 * degree) + 1,
        order = degree + 1;
    private Double4[] hessians = [],
        gradients = [];

    /// <summary>The lanes of a homogeneous point that can change.</summary>
    public int[] Axes { get; private set; } = [];

    /// <summary>The sum of the pulls' stiffnesses.</summary>
    public double Stiffness { get; private set; }

    /// <summary>The sum of stiffness times squared distance.</summary>
    public double Energy { get; private set; }

    /// <summary>Σ sᵏ · (the metric's column for an axis).</summary>
    public Double4 Hessian(int span, int axis, int power) => hessians[(((span * Axes.Length) + axis) * powers) + power];

    /// <summary>Σ sᵏ · force.</summary>
    public Double4 Gradient(int span, int power) => gradients[(span * order) + power];

    public void Gather(PatchGauge gauge, Patch patch, PatchVariables variables, int dimension, double power)
    {
        if (Axes.Length != variables.PerControl || Axes[^1] != (variables.MovesWeights ? 3 : dimension - 1))
            Axes = [.. Enumerable.Range(0, variables.PerControl).Select(axis => axis < dimension ? axis : 3)];
        Vectors.Reserve(ref hessians, patch.Count * Axes.Length * powers).Clear();
        Vectors.Reserve(ref gradients, patch.Count * order).Clear();
        (Stiffness, Energy) = (0, 0);
        bool rational = variables.MovesWeights || patch.Spline.Control.Any(point => point.Weight() != 1);
        foreach (ref readonly Pull pull in gauge.Pulls)
        {
            double squared = pull.Offset.SquaredLength(),
                stiffness = pull.Strength * PatchGauge.Emphasis(pull.Strength * squared, power);
            if (!pull.IsGuard)
                (Stiffness, Energy) = (Stiffness + stiffness, Energy + (stiffness * squared));
            if (stiffness > 1e-9 * pull.Strength)
                Add(pull, gauge.Curve, squared, stiffness, Math.Max(power - 2, 0), rational);
        }
    }

    /// <summary>
    /// The pull's metric is I − ττᵀ + (p − 2)·nnᵀ, with τ its free direction and n its offset's.
    /// A homogeneous change moves the point C by (d·xyz − C·dw) / w, which carries the metric to all four lanes.
    /// </summary>
    private void Add(in Pull pull, PiecewiseCurve curve, double squared, double stiffness, double extra, bool rational)
    {
        Double4 offset = pull.Offset,
            velocity = pull.Velocity,
            point = Double4.Zero;
        double across = pull.IsGuard ? 0 : 1,
            s = curve.Local(pull.Span, pull.Parameter),
            inverseWeight = 1;
        double along = velocity.SquaredLength() is > 0 and var speed ? -1 / speed : 0,
            radial = squared > 0 ? (extra + 1 - across) / squared : 0;
        if (rational)
        {
            Double4 homogeneous = curve.HomogeneousAt(pull.Span, pull.Parameter);
            (point, inverseWeight) = (homogeneous.Cartesian(), 1 / homogeneous.Weight());
            (offset, velocity) = (
                offset.WithElement(3, -offset.Dot(point)),
                velocity.WithElement(3, -velocity.Dot(point))
            );
        }

        Double4 force = offset * (stiffness * inverseWeight);
        foreach (ref Double4 sum in gradients.AsSpan(pull.Span * order, order))
            (sum, force) = (sum + force, force * s);
        for (int a = 0; a < Axes.Length; a++)
        {
            int axis = Axes[a];
            Double4 identity = axis < 3 ? Vector256.Equals(Double4.Indices, Lanes.All(axis)) & Double4.One : -point;
            if (rational)
                identity = identity.WithElement(3, -identity.Dot(point));
            Double4 column =
                Lanes.Fma(velocity, along * velocity[axis], Lanes.Fma(offset, radial * offset[axis], identity * across))
                * (stiffness * inverseWeight * inverseWeight);
            foreach (ref Double4 sum in hessians.AsSpan(((pull.Span * Axes.Length) + a) * powers, powers))
                (sum, column) = (sum + column, column * s);
        }
    }
}
