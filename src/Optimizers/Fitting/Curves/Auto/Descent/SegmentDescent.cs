namespace Metaheur.Optimizers;

/// <summary>
/// Levenberg–Marquardt on a segment's control points, weights and knots at once, with the samples projected onto the
/// curve again after each step. The loop is <see cref="DampedDescent{TPoint}"/>. This class holds the buffers of one
/// thread, and pays for the steps of one job. The numbers are empirical.
/// </summary>
internal sealed class SegmentDescent(int degree)
{
    /// <summary>A span's share of a solve is counted as the work of this many samples.</summary>
    private const long WorkPerSpan = 20;

    /// <summary>Holds the control points that too few samples determine.</summary>
    private const double RefitDamping = 1e-5;

    private const double PaceSmoothing = 0.4;

    /// <summary>
    /// A step is corrected if its gain ratio is below this, unless the error grew by the next factor.
    /// </summary>
    private const double GainNeedingCorrection = 0.25;
    private const double ErrorGrowthPastSaving = 30;

    private readonly SegmentEquations stepEquations = new(degree);
    private readonly SegmentEquations correctionEquations = new(degree);

    // Each holds the residuals of one point of the descent. They trade places when one point replaces another.
    private SegmentEvaluator atCurrent = new(degree);
    private SegmentEvaluator atTrial = new(degree);
    private SegmentEvaluator atCorrection = new(degree);

    private JobBudget budget = null!;

    public SegmentRules Rules { get; private set; } = null!;

    /// <summary>
    /// A count of samples and spans handled, which stands in for time without depending on the clock.
    /// </summary>
    public long Work { get; private set; }

    public bool CanSolve => budget.Covers(Price.Trial);

    /// <summary>Holds the residuals of the last <see cref="Measure"/>.</summary>
    public SegmentEvaluator Evaluator => atCurrent;

    /// <summary>The work of one solve.</summary>
    public static long WorkOf(Segment segment) => segment.Samples.Length + (WorkPerSpan * segment.Spans);

    /// <summary>Starts a job.</summary>
    public void Begin(SegmentRules rules, JobBudget jobBudget)
    {
        Rules = rules;
        budget = jobBudget;
        Work = 0;
    }

    /// <summary>The segment with its score, loops included.</summary>
    public Segment Measure(Segment segment, double power) =>
        atCurrent.CountLoops(atCurrent.Measure(segment, Rules, power), Rules);

    /// <summary>Linear least squares for the control points, at the present knots and parameters. No score.</summary>
    public Segment Refit(Segment segment)
    {
        Segment measured = atCurrent.MeasureInPlace(segment, Rules);
        stepEquations.Linearize(atCurrent, measured, Rules, power: 2, controlPointsOnly: true);
        return Solve(stepEquations, segment, RefitDamping) is { } step
            ? segment with
            {
                Spline = step.Spline,
            }
            : segment;
    }

    /// <summary>Descends towards a local minimum of the sum of distance^power, and returns it with its score.</summary>
    public Segment Minimize(Segment start, DescentPlan plan)
    {
        var options = new DescentOptions
        {
            MostSteps = plan.MostSteps,
            Pace = new PaceRule(plan.Power, plan.LeastGain, PaceSmoothing)
            {
                StartsAtFirstStep = true,
                Rival = plan.CostToBeat,
            },
            Correction = new CorrectionRule(GainNeedingCorrection, Portable.Pow(ErrorGrowthPastSaving, plan.Power)),
        };
        var model = new Model(this, start, plan);
        Segment minimum = new DampedDescent<Segment>(model, options).Run().Point;
        return atCurrent.CountLoops(minimum, model.Rules);
    }

    /// <summary>
    /// Pays for the derivatives by a segment's free knots and weights, if a solve is then still covered.
    /// </summary>
    private bool TryPayForDerivatives(Segment segment)
    {
        int knots = Rules.Task.KnotsAreFree ? segment.FreeKnotCount : 0;
        int weights = Rules.Task.WeightsAreFree ? segment.OwnControlCount : 0;
        Price price = Price.Linearization(knots + weights);
        return budget.Covers(price + Price.Trial) && budget.TryPay(price);
    }

    /// <summary>Every solve goes through here, to be paid for. Null if it fails or cannot be afforded.</summary>
    private SplineStep? Solve(SegmentEquations equations, Segment segment, double damping)
    {
        if (!budget.TryPay(Price.Trial))
            return null;
        Work += WorkOf(segment);
        return equations.Solve(damping);
    }

    /// <summary>The steps of one descent.</summary>
    private sealed class Model : IDescentModel<Segment>
    {
        private const double LeastDamping = 1e-13;
        private const double MostDamping = 1e4;

        /// <summary>A correction is damped this many times as much as the step that it corrects.</summary>
        private const double CorrectionDampingFactor = 3;

        /// <summary>An allowance that follows the error is lowered once the error is this share of it.</summary>
        private const double StaleAllowanceRatio = 0.5;

        private readonly SegmentDescent owner;
        private readonly DescentPlan plan;
        private readonly DampingSchedule damping = new(LeastDamping, MostDamping);
        private readonly int loopsAtStart;
        private Segment trial;

        public Model(SegmentDescent owner, Segment start, DescentPlan plan)
        {
            this.owner = owner;
            this.plan = plan;
            Rules = owner.Rules;
            Current = owner.atCurrent.Measure(start, Rules, plan.Power);
            trial = Current;
            if (plan.RefusesNewLoops)
                loopsAtStart = owner.atCurrent.CountLoops(Current, Rules).Score.Loops;
        }

        /// <summary>The job's rules, with an allowance that may have fallen during this descent.</summary>
        public SegmentRules Rules { get; private set; }

        public Segment Current { get; private set; }

        public double Cost => Current.Score.Cost;

        public IDampingStrategy Damping => damping;

        public StopReason? ReasonToStop(int steps)
        {
            bool canImprove = Cost > 0;
            if (!canImprove || (plan.StopsAtTolerance && Current.Score.MeetsTolerance))
                return StopReason.GoalMet;
            return owner.CanSolve ? null : StopReason.OutOfBudget;
        }

        public StopReason? Linearize()
        {
            // A budget that no longer covers moving the knots still lets the control points settle.
            bool controlPointsOnly = !owner.TryPayForDerivatives(Current);
            owner.stepEquations.Linearize(owner.atCurrent, Current, Rules, plan.Power, controlPointsOnly);
            return null;
        }

        public Proposal? Propose()
        {
            if (owner.Solve(owner.stepEquations, Current, damping.Value) is not { } step)
                return null;
            trial = Current with { Spline = step.Spline };
            return new Proposal(step.PredictedReduction);
        }

        public CostChange MeasureTrial()
        {
            trial = owner.atTrial.Measure(trial, Rules, plan.Power);
            return new CostChange(Cost, trial.Score.Cost);
        }

        /// <summary>Solves again from the trial, for the control points alone.</summary>
        public CostChange CorrectTrial(CostChange uncorrected)
        {
            SegmentEquations equations = owner.correctionEquations;
            equations.Linearize(owner.atTrial, trial, Rules, plan.Power, controlPointsOnly: true);
            if (owner.Solve(equations, trial, CorrectionDampingFactor * damping.Value) is not { } step)
                return uncorrected;

            Segment corrected = owner.atCorrection.Measure(trial with { Spline = step.Spline }, Rules, plan.Power);
            if (corrected.Score.Cost < trial.Score.Cost)
            {
                trial = corrected;
                (owner.atTrial, owner.atCorrection) = (owner.atCorrection, owner.atTrial);
            }

            return new CostChange(Cost, trial.Score.Cost);
        }

        public bool IsTrialAllowed() =>
            !plan.RefusesNewLoops || owner.atTrial.CountLoops(trial, Rules).Score.Loops <= loopsAtStart;

        public void AcceptTrial()
        {
            Current = trial;
            (owner.atCurrent, owner.atTrial) = (owner.atTrial, owner.atCurrent);
            if (Rules.AllowanceFollowsError)
                LowerAllowanceToError();
        }

        /// <summary>
        /// Straying is allowed in step with the error. A limit that tightened only after the descent would find the
        /// curve trapped.
        /// </summary>
        private void LowerAllowanceToError()
        {
            double stale = StaleAllowanceRatio * Rules.ErrorAllowance;
            double error = Current.Score.MaxDistance * Rules.DistanceScale;
            if (error < stale)
                error = Math.Max(error, owner.atCurrent.PlainErrors().Max);
            if (error < stale && error > SegmentRules.SmallestAllowance)
            {
                Rules = Rules with { ErrorAllowance = error };
                Current = owner.atCurrent.Measure(Current, Rules, plan.Power);
            }
        }
    }
}
