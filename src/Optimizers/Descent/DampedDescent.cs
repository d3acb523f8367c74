namespace Metaheur.Optimizers;

/// <summary>
/// The Levenberg–Marquardt loop, which serves <c>lm</c>, curves and surfaces. At the current point the residuals are
/// linearised, and a damped Gauss–Newton step is proposed. The step is judged by its gain ratio: the fall in cost that
/// it brings, over the fall that the linearisation predicted. A good step is accepted and the damping eased. A bad one
/// is rejected, and the same linearisation is solved again with more damping, which gives a shorter step.
/// <para>
/// The <see cref="IDescentModel{TPoint}"/> does the algebra and pays for it, its <see cref="IDampingStrategy"/> says
/// how bold a step may be, and the <see cref="DescentOptions"/> say when the descent has converged.
/// </para>
/// </summary>
internal sealed class DampedDescent<TPoint>(IDescentModel<TPoint> model, DescentOptions options)
{
    private int steps;
    private bool isLinearized;
    private double pace = options.Pace?.Initial ?? double.PositiveInfinity;

    public DescentResult<TPoint> Run()
    {
        StopReason? reason = null;
        while (reason is null)
            reason = ReasonNotToStep() ?? Linearize() ?? Step();
        return new DescentResult<TPoint>(model.Current, reason.Value, steps);
    }

    private StopReason? ReasonNotToStep()
    {
        if (model.ReasonToStop(steps) is { } reason)
            return reason;
        if (model.Damping.IsExhausted)
            return StopReason.DampingLimit;
        return steps >= options.MostSteps ? StopReason.StepLimit : null;
    }

    /// <summary>A linearisation serves until a step is accepted.</summary>
    private StopReason? Linearize()
    {
        if (isLinearized)
            return null;
        isLinearized = true;
        return model.Linearize();
    }

    private StopReason? Step()
    {
        steps++;
        if (model.Propose() is not { } proposal)
        {
            model.Damping.StepRejected(change: null);
            return null;
        }
        if (proposal.IsNegligible)
            return StopReason.SmallStep;

        double predicted = proposal.PredictedReduction;
        CostChange change = model.MeasureTrial();
        if (options.Correction is { } correction && correction.IsWorthTrying(change, predicted))
            change = model.CorrectTrial(change);

        double gain = change.Reduction / predicted;
        bool isAccepted = model.Damping.Accepts(gain) && model.IsTrialAllowed();
        StopReason? reason = isAccepted ? Accept(change, gain) : Reject(change, predicted);
        return IsReductionNegligible(change, predicted) ? StopReason.SmallReduction : reason;
    }

    private StopReason? Accept(CostChange change, double gain)
    {
        model.Damping.StepAccepted(gain);
        model.AcceptTrial();
        isLinearized = false;

        if (options.Pace is not { } rule)
            return null;
        pace = rule.After(pace, change);
        if (rule.IsTooSlow(pace))
            return StopReason.SlowProgress;
        return rule.IsHopeless(pace, model.Cost, steps) ? StopReason.RivalOutOfReach : null;
    }

    private StopReason? Reject(CostChange change, double predicted)
    {
        model.Damping.StepRejected(change);
        bool promisedLittle = options.LeastPromise is { } share && predicted < share * change.Before;
        return promisedLittle ? StopReason.SmallPromise : null;
    }

    private bool IsReductionNegligible(CostChange change, double predicted) =>
        options.ReductionTolerance is { } share
        && Math.Abs(change.Reduction) <= share * change.Before
        && Math.Abs(predicted) <= share * change.Before;
}
