namespace Metaheur.Optimizers;

/// <summary>
/// How the logarithm of a <see cref="BendPenalty"/>'s ratio changes with its span. The limit is taken as constant.
/// </summary>
internal static class BendGradient
{
    private const int WeightLane = 3;

    /// <summary>The slope along the curve is a difference over this share of the span.</summary>
    private const double SlopeStep = 1e-6;

    /// <summary>Writes the derivatives by the span's homogeneous coefficients, by the chain rule backwards.</summary>
    public static void ByCoefficients(in BendPenalty penalty, PiecewiseCurve curve, Span<Double4> gradient)
    {
        CurveJet jet = curve.JetAt(penalty.Span, penalty.Parameter);
        var (byVelocity, byAcceleration) = ByDerivatives(penalty.Fault, jet);
        double s = curve.Local(penalty.Span, penalty.Parameter);
        double stretch = 2 / curve.Width(penalty.Span);

        // C = A / w, C′ = (A′ − w′·C) / w and C″ = (A″ − 2·w′·C′ − w″·C) / w.
        ReadOnlySpan<Double4> polynomial = curve.Polynomial(penalty.Span);
        double w = 0;
        double w1 = 0;
        double w2 = 0;
        for (int k = 0; k < polynomial.Length; k++)
        {
            var (value, first, second) = Monomial(k, s, stretch);
            w += polynomial[k].Weight() * value;
            w1 += polynomial[k].Weight() * first;
            w2 += polynomial[k].Weight() * second;
        }
        Double4 byA2 = byAcceleration / w;
        Double4 byA1 = (byVelocity - (byA2 * (2 * w1))) / w;
        Double4 byA0 = -((byA1 * w1) + (byA2 * w2)) / w;
        double byW2 = -byA2.Dot(jet.Point);
        double byW1 = -byA1.Dot(jet.Point) - (2 * byA2.Dot(jet.Velocity));
        double byW0 = -byA0.Dot(jet.Point) - byA1.Dot(jet.Velocity) - byA2.Dot(jet.Acceleration);

        for (int k = 0; k < polynomial.Length; k++)
        {
            var (value, first, second) = Monomial(k, s, stretch);
            Double4 byCoordinates = (byA0 * value) + (byA1 * first) + (byA2 * second);
            gradient[k] = byCoordinates.WithElement(WeightLane, (byW0 * value) + (byW1 * first) + (byW2 * second));
        }
    }

    /// <summary>
    /// The derivatives by the span's two knots, beyond what they do to its polynomial. The worst place keeps its share
    /// of the span, and so moves with them; that matters since curvature often peaks at a knot.
    /// </summary>
    public static (double Left, double Right) ByKnots(in BendPenalty penalty, PiecewiseCurve curve)
    {
        double width = curve.Width(penalty.Span);
        if (penalty.Fault == BendFault.Sliver)
            return (1 / width, -1 / width);

        double step = SlopeStep * width;
        CurveJet here = curve.JetAt(penalty.Span, penalty.Parameter);
        CurveJet ahead = curve.JetAt(penalty.Span, penalty.Parameter + step);
        var (byVelocity, byAcceleration) = ByDerivatives(penalty.Fault, here);
        Double4 jerk = (ahead.Acceleration - here.Acceleration) / step;
        double slope = byVelocity.Dot(here.Acceleration) + byAcceleration.Dot(jerk);
        double share = 0.5 * (1 + curve.Local(penalty.Span, penalty.Parameter));
        return (slope * (1 - share), slope * share);
    }

    /// <summary>The curvature is |A⊥| / |V|², where A⊥ is the part of the acceleration across the velocity V.</summary>
    private static (Double4 ByVelocity, Double4 ByAcceleration) ByDerivatives(BendFault fault, in CurveJet jet)
    {
        double squaredSpeed = jet.Velocity.SquaredLength();
        if (fault == BendFault.Sliver || squaredSpeed == 0)
            return default;
        Double4 ofLogSpeed = jet.Velocity / squaredSpeed;
        if (fault != BendFault.Sharp)
            return (fault == BendFault.Fast ? ofLogSpeed : -ofLogSpeed, Double4.Zero);

        double along = ofLogSpeed.Dot(jet.Acceleration);
        Double4 sideways = jet.Acceleration - (jet.Velocity * along);
        Double4 ofLogSideways = sideways / sideways.SquaredLength();
        return (-(ofLogSideways * along) - (ofLogSpeed * 2), ofLogSideways);
    }

    /// <summary>
    /// sᵏ and its first two derivatives by the curve's parameter, along which s grows by the stretch.
    /// </summary>
    private static (double Value, double First, double Second) Monomial(int k, double s, double stretch)
    {
        double value = 1;
        double first = 0;
        double second = 0;
        for (int power = 0; power < k; power++)
        {
            second = (second * s) + (2 * first * stretch);
            first = (first * s) + (value * stretch);
            value *= s;
        }
        return (value, first, second);
    }
}
