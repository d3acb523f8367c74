namespace Metaheur.Optimizers;

/// <summary>The spline after a step, and the fall in cost that the Gauss–Newton model predicts for it.</summary>
internal readonly record struct SplineStep(Spline Spline, double PredictedReduction);

/// <summary>
/// The damped normal equations of a segment, for control points, weights and knots together. They are banded, and are
/// summed span by span: <see cref="SpanMoments"/> holds the Gauss–Newton model in terms of the span's polynomial
/// coefficients, and <see cref="SpanEquations"/> carries it to the <see cref="SegmentVariables"/>.
/// <para>
/// Damping resists moving the curve itself, which above all limits sliding along the tangent, the one motion that the
/// model takes to be free. It also resists changing knot gaps and weights in proportion to their size.
/// </para>
/// </summary>
internal sealed class SegmentEquations(int degree)
{
    /// <summary>
    /// Changing a knot gap or a weight by its own size is damped like this many spans' cost. Empirical.
    /// </summary>
    private const double KnotAndWeightDamping = 300;

    /// <summary>
    /// Raises the diagonal a little above rounding, so that a nearly singular matrix can be factored.
    /// </summary>
    private const double DiagonalBoost = 1 + 1e-13;

    private readonly SegmentVariables variables = new();
    private readonly SpanMoments moments = new(degree);
    private readonly SpanEquations spanEquations = new(degree);
    private readonly BandMatrix matrix = new();
    private readonly Double4[] bendGradient = new Double4[degree + 1];
    private double[] rightSideBuffer = [];
    private double[] stepBuffer = [];
    private Segment segment = null!;
    private SegmentEvaluator evaluator = null!;
    private PiecewiseCurve curve = null!;
    private double power;

    /// <summary>
    /// Linearises the segment that the evaluator has just measured, and which it must keep until solved.
    /// </summary>
    public void Linearize(
        SegmentEvaluator evaluator,
        Segment measured,
        SegmentRules rules,
        double power,
        bool controlPointsOnly
    )
    {
        segment = measured;
        this.evaluator = evaluator;
        curve = evaluator.Curve;
        this.power = power;
        variables.Load(segment, rules, controlPointsOnly);
        moments.Gather(evaluator, segment, rules.Dimension, variables.MovesWeights, power);
    }

    /// <summary>One step at a damping, or null if the equations cannot be solved.</summary>
    public SplineStep? Solve(double damping)
    {
        Span<double> rightSide = Vectors.Reserve(ref rightSideBuffer, variables.Count);
        Assemble(damping, rightSide);
        if (!matrix.TryFactor())
            return null;

        Span<double> step = Vectors.Reserve(ref stepBuffer, variables.Count);
        rightSide.CopyTo(step);
        matrix.Solve(step);
        if (!Vectors.AllFinite(step))
            return null;

        // The equations leave out the factor of the power that differentiating the cost brings.
        return new SplineStep(variables.Apply(step), 0.5 * power * Vectors.Dot(step, rightSide));
    }

    private void Assemble(double damping, Span<double> rightSide)
    {
        // A span depends on degree + 1 control points, and on 2 · degree knots.
        int slotsPerSpan = variables.MovesKnots ? 2 * degree : degree + 1;
        matrix.Reset(variables.Count, slotsPerSpan * variables.PerSlot, segment.Spline.Periodic);
        rightSide.Clear();

        double curveDamping = damping * moments.TotalStiffness / segment.Spans;
        ReadOnlySpan<BendPenalty> penalties = evaluator.BendPenalties;
        for (int span = degree; span < segment.Count; span++)
        {
            if (curve.Width(span) == 0)
                continue;
            spanEquations.Load(span, segment.Spline.Knots, curve, variables, moments.Axes);
            spanEquations.AddHessian(moments, curveDamping, matrix);
            spanEquations.AddForces(moments, rightSide);
            while (!penalties.IsEmpty && penalties[0].Span == span)
            {
                AddBendPenalty(penalties[0], rightSide);
                penalties = penalties[1..];
            }
        }

        double relativeDamping = KnotAndWeightDamping * damping * moments.TotalCost / segment.Spans;
        DampKnotGaps(relativeDamping);
        if (variables.MovesWeights)
            DampWeights(relativeDamping);

        // A variable that is held has an empty row, and a 1 there gives it a step of zero.
        for (int i = 0; i < variables.Count; i++)
            matrix[i, i] = matrix[i, i] > 0 ? matrix[i, i] * DiagonalBoost : 1;
    }

    /// <summary>
    /// As for a sample's distance, the Hessian of excess^p is taken as (p − 1) times the gradient's square.
    /// </summary>
    private void AddBendPenalty(in BendPenalty penalty, Span<double> rightSide)
    {
        double excess = penalty.Excess;
        double weight = evaluator.PenaltyWeight;
        double emphasis = weight * PowerNorm.Emphasis(weight * excess * excess, power);
        double perLog = BendPenalty.ExcessPerLog;
        double force = -emphasis * excess * perLog;
        double stiffness = Math.Max(power - 1, 1) * emphasis * perLog * perLog;
        BendGradient.ByCoefficients(penalty, curve, bendGradient);
        spanEquations.AddScalarTerm(
            bendGradient,
            BendGradient.ByKnots(penalty, curve),
            (force, stiffness),
            matrix,
            rightSide
        );
    }

    /// <summary>Adds strength · (change of the gap / gap)² for each span.</summary>
    private void DampKnotGaps(double strength)
    {
        for (int span = degree; span < segment.Count; span++)
        {
            int left = variables.OfKnot(span);
            int right = variables.OfKnot(span + 1);
            double gap = curve.Width(span);
            double stiffness = strength / (gap * gap);
            if (left != SegmentVariables.Held)
                matrix[left, left] += stiffness;
            if (right != SegmentVariables.Held)
                matrix[right, right] += stiffness;
            if (left != SegmentVariables.Held && right != SegmentVariables.Held)
                matrix[left, right] -= stiffness;
        }
    }

    /// <summary>A weight's variable is already its relative change.</summary>
    private void DampWeights(double strength)
    {
        for (int control = 0; control < variables.Slots; control++)
        {
            int weight = variables.OfWeight(control);
            matrix[weight, weight] += strength;
        }
    }
}
