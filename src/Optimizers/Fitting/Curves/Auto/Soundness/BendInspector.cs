using System.Runtime.InteropServices;

namespace Metaheur.Optimizers;

/// <summary>
/// Holds each span of a segment to the <see cref="BendLimits"/>, and lists a penalty for each limit that it nears.
/// A descent gets the worst of a few probes, refined; they crowd where the curve slows down, as it does at a
/// cusp. The full check also walks the span in steps that provably hide no stop and no turn.
/// </summary>
internal sealed class BendInspector(PiecewiseCurve curve, int degree)
{
    /// <summary>A probe that finds this share of a limit is refined, since the peak may be beside it.</summary>
    private const double SuspiciousRatio = 0.5;

    private const int Refinements = 3;

    /// <summary>From one probe to the next the velocity changes by about this share at most.</summary>
    private const double VelocityChangePerProbe = 0.7;

    /// <summary>Enough to slow down to a stop and speed up again, twice.</summary>
    private const int MostProbes = 60;

    /// <summary>Gauss–Newton steps towards the least speed. Near a stop they converge quadratically.</summary>
    private const int StepsToSlowest = 3;

    /// <summary>
    /// Within a step of the walk the velocity changes by at most this share, so the curve cannot stop there, and its
    /// direction stays within 15° of that at the step's start.
    /// </summary>
    private const double VelocityChangePerStep = 0.25;

    /// <summary>Steps shrink towards a stop, which would never be reached without a shortest share of a span.</summary>
    private const double ShortestStep = 1e-4;

    /// <summary>
    /// The walk is for what the probes miss altogether. It lets a place off by this factor, or else it would refuse
    /// curves for small excesses that no descent can see. Empirical.
    /// </summary>
    private const double WalkLeniency = 1.5;

    private readonly BendProfile profile = new();
    private readonly List<BendPenalty> penalties = [];
    private double mostSpeed;
    private int near;

    /// <summary>In the order of their spans.</summary>
    public ReadOnlySpan<BendPenalty> Penalties => CollectionsMarshal.AsSpan(penalties);

    /// <summary>Inspects the segment that the curve holds, with its samples at these parameters.</summary>
    public void Inspect(Segment segment, ReadOnlySpan<double> parameters, SegmentRules rules)
    {
        penalties.Clear();
        if (rules.Bends is not { } limits)
            return;
        profile.Load(segment, parameters, limits);
        mostSpeed = limits.MostSpeed;
        near = 0;
        for (int span = degree; span < segment.Count; span++)
        {
            if (curve.Width(span) == 0)
                continue;
            Extremes worst = Probe(span);
            if (rules.IsFullCheck)
                Walk(span, ref worst);

            double excuse = segment.ExcuseFor(span);
            Add(BendFault.Sharp, span, worst.Sharp, excuse);

            // At fixed parameters the speed is the data's own.
            if (!rules.Task.MeasuresClosest)
                continue;
            Add(BendFault.Slow, span, worst.Slow, excuse);
            Add(BendFault.Fast, span, worst.Fast, excuse);
            if (rules.Task.KnotsAreFree)
                Add(BendFault.Sliver, span, SliverRatio(span), excuse);
        }
    }

    private void Add(BendFault fault, int span, Peak peak, double excuse)
    {
        double ratio = Math.Min(peak.Ratio / excuse, BendPenalty.MostRatio);
        if (ratio > BendPenalty.Onset)
            penalties.Add(new BendPenalty(fault, span, peak.Parameter, ratio));
    }

    private Peak SliverRatio(int span)
    {
        double middle = curve.EndOf(span) - (0.5 * curve.Width(span));
        return new Peak(middle, profile.At(middle, ref near).LeastSpan / curve.Width(span));
    }

    private Extremes Probe(int span)
    {
        double end = curve.EndOf(span);
        double start = end - curve.Width(span);
        double evenStep = curve.Width(span) / (degree + 1);
        Extremes worst = default;
        double u = start;
        for (int probes = 0; u < end - (ShortestStep * evenStep) && probes < MostProbes; probes++)
            u += StepFrom(Visit(span, u, ref worst), evenStep);
        Visit(span, end, ref worst);

        if (worst.Slow.Ratio > SuspiciousRatio)
            SeekSlowest(span, curve.JetAt(span, worst.Slow.Parameter), ref worst);

        // The limit is least at some vertex, which the probes may have passed over.
        foreach (double place in profile.TightVertices(start, end, worst.Curvature / BendPenalty.Onset, ref near))
            Visit(span, place, ref worst);

        if (worst.Sharp.Ratio > SuspiciousRatio)
            RefineSharpest(span, StepFrom(curve.JetAt(span, worst.Sharp.Parameter), evenStep), ref worst);
        return worst;
    }

    /// <summary>Probes crowd where the velocity changes quickly for its size.</summary>
    private static double StepFrom(in CurveJet jet, double evenStep)
    {
        double timeToChange = Math.Sqrt(jet.Velocity.SquaredLength() / jet.Acceleration.SquaredLength());
        return double.MinNumber(evenStep, Math.Max(VelocityChangePerProbe * timeToChange, ShortestStep * evenStep));
    }

    private void RefineSharpest(int span, double step, ref Extremes worst)
    {
        for (int k = 0; k < Refinements; k++)
        {
            step /= 2;
            double peak = worst.Sharp.Parameter;
            Visit(span, curve.Confine(peak - step, span), ref worst);
            Visit(span, curve.Confine(peak + step, span), ref worst);
        }
    }

    private void SeekSlowest(int span, CurveJet jet, ref Extremes worst)
    {
        double u = worst.Slow.Parameter;
        for (int k = 0; k < StepsToSlowest && jet.Acceleration != Double4.Zero; k++)
        {
            double next = curve.Confine(
                u - (jet.Velocity.Dot(jet.Acceleration) / jet.Acceleration.SquaredLength()),
                span
            );
            if (next == u)
                return;
            u = next;
            jet = Visit(span, u, ref worst);
        }
    }

    private void Walk(int span, ref Extremes worst)
    {
        double end = curve.EndOf(span);
        double u = end - curve.Width(span);
        while (u < end && worst.Slow.Ratio <= 1)
        {
            double speed = Visit(span, u, ref worst, WalkLeniency).Velocity.Length();
            double provenStep = VelocityChangePerStep * speed / curve.MostAcceleration(span);
            u += double.MaxNumber(provenStep, ShortestStep * curve.Width(span));
        }
    }

    private CurveJet Visit(int span, double u, ref Extremes worst, double leniency = 1)
    {
        CurveJet jet = curve.JetAt(span, u);
        BendLimit limit = profile.At(u, ref near);
        double squaredSpeed = jet.Velocity.SquaredLength();
        double speed = Math.Sqrt(squaredSpeed);
        worst.Slow.Raise(u, limit.LeastSpeed / (speed * leniency));
        worst.Fast.Raise(u, speed / (mostSpeed * leniency));
        if (squaredSpeed == 0)
            return jet;

        Double4 sideways = jet.Acceleration - (jet.Velocity * (jet.Velocity.Dot(jet.Acceleration) / squaredSpeed));
        double size = sideways.Length();
        worst.Curvature = Math.Max(worst.Curvature, size / squaredSpeed);
        if (size > 0)
            worst.Sharp.Raise(u, size / (squaredSpeed * limit.CurvatureTowards(sideways / size) * leniency));
        return jet;
    }

    /// <summary>The largest ratio to a limit so far, and where it is.</summary>
    private record struct Peak(double Parameter, double Ratio)
    {
        public void Raise(double u, double ratio)
        {
            if (ratio > Ratio)
                this = new Peak(u, ratio);
        }
    }

    private struct Extremes
    {
        public double Curvature;
        public Peak Sharp;
        public Peak Slow;
        public Peak Fast;
    }
}
