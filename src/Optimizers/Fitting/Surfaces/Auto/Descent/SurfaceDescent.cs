using System.Diagnostics.CodeAnalysis;

namespace Metaheur.Optimizers;

/// <summary>
/// Levenberg–Marquardt on everything in a surface at once, with the samples projected again after each step. One
/// instance serves all the descents of a fit, which share its buffers and its count of work.
/// </summary>
internal sealed class SurfaceDescent(SurfaceSearch search, SurfaceBox dataBox)
{
    /// <summary>An error this small, in a frame of extent 1, is rounding.</summary>
    private const double LeastError = 1e-13;

    // The numbers that follow are empirical.
    private const double LeastDamping = 1e-14;
    private const double MostDamping = 1e3;
    private const double PaceSmoothing = 0.2;
    private const double CorrectBelowGain = 0.4;
    private const double CorrectionDamping = 1e-6;

    /// <summary>A trial that multiplies the error by this much is not worth correcting.</summary>
    private const double MostErrorGrowth = 10;

    /// <summary>Full steps are worth their price only if the allowance has room for this many.</summary>
    private const int FewestFullSteps = 8;

    /// <summary>So many steps are tried, however small the allowance.</summary>
    private const int FewestSteps = 2;

    /// <summary>The cost takes the error as its new unit once that has fallen to this share of the old.</summary>
    private const double RescaleBelow = 0.6;

    private readonly SurfaceSearch search = search;
    private readonly SurfaceEquations equations = new();
    private readonly SurfaceEquations correctionEquations = new();
    private readonly SurfaceBox box = dataBox;

    /// <summary>A count of multiplications, which stands in for time without depending on the clock.</summary>
    public long Work { get; private set; }

    public DescentResult<SampledSurface> Minimize(SampledSurface start, SurfaceDescentPlan plan)
    {
        var allUnknowns = new SurfaceUnknowns(start.Surface, search.Task, SurfaceStep.Full);
        bool affordsFullSteps = FewestFullSteps * SurfaceEquations.WorkOf(start, allUnknowns) <= plan.Allowance;
        SurfaceStep step = affordsFullSteps ? SurfaceStep.Full : SurfaceStep.Reduced;

        bool samplesSlideFar = affordsFullSteps && search.Task.MeasuresClosest;
        var correction = new CorrectionRule(CorrectBelowGain, Portable.Pow(MostErrorGrowth, plan.Power));
        var options = new DescentOptions
        {
            Pace = new PaceRule(plan.Power, plan.LeastPace, PaceSmoothing),
            LeastPromise = plan.LeastPace,
            Correction = samplesSlideFar ? correction : null,
        };
        return new DampedDescent<SampledSurface>(new Model(this, start, plan, step), options).Run();
    }

    /// <summary>
    /// The state of one descent, and its steps as <see cref="DampedDescent{TPoint}"/> calls for them.
    /// </summary>
    private sealed class Model : IDescentModel<SampledSurface>
    {
        private readonly SurfaceDescent owner;
        private readonly SurfaceSearch search;
        private readonly SurfaceGuards guards;
        private readonly DampingSchedule damping = new(LeastDamping, MostDamping);
        private readonly SurfaceDescentPlan plan;
        private readonly SurfaceStep step;
        private readonly double mostWork;
        private SurfaceCost cost;
        private SampledSurface trial;

        public Model(SurfaceDescent owner, SampledSurface start, SurfaceDescentPlan plan, SurfaceStep step)
        {
            this.owner = owner;
            this.plan = plan;
            this.step = step;
            search = owner.search;
            mostWork = owner.Work + plan.Allowance;
            guards = new SurfaceGuards(search.Task.Layout, owner.box, start.Surface, plan.Strictness);

            Current = SurfaceCost.WithDistances(search.Task, start, search.Threads);
            RescaleCost();
            trial = Current;
        }

        public SampledSurface Current { get; private set; }

        public double Cost => Current.Cost;

        public IDampingStrategy Damping => damping;

        private double Error => plan.Power > 2 ? Current.MaxError : Current.RmsError;

        public StopReason? ReasonToStop(int steps)
        {
            if (!(Current.MaxError > Math.Max(plan.GoodEnough, LeastError)))
                return StopReason.GoalMet;
            bool hasWorkLeft = owner.Work < mostWork || steps < FewestSteps;
            return hasWorkLeft && search.CanSolve ? null : StopReason.OutOfBudget;
        }

        public StopReason? Linearize()
        {
            // A budget that no longer covers moving the knots still lets the control points settle.
            var unknowns = new SurfaceUnknowns(Current.Surface, search.Task, step);
            if (!search.TryPayForDerivatives(unknowns.KnotsAndWeights))
                unknowns = new SurfaceUnknowns(Current.Surface, search.Task, SurfaceStep.Reduced);
            owner.equations.Load(Current, cost, unknowns);
            return null;
        }

        public Proposal? Propose()
        {
            if (!search.TryPayForSolve())
                return null;
            (TensorSpline? moved, double predicted) = Solve(owner.equations, damping.Value);
            if (moved is null)
                return null;
            trial = Current.With(Obeying(moved));
            return new Proposal(predicted);
        }

        public CostChange MeasureTrial()
        {
            trial = cost.Measure(trial);
            return new CostChange(Current.Cost, trial.Cost);
        }

        /// <summary>A long slide leaves the surface off the samples. A step along the normals drops it back.</summary>
        public CostChange CorrectTrial(CostChange uncorrected)
        {
            if (!search.TryPayForSolve())
                return uncorrected;
            owner.correctionEquations.Load(
                trial,
                cost,
                new SurfaceUnknowns(trial.Surface, search.Task, SurfaceStep.Reduced)
            );
            if (Solve(owner.correctionEquations, CorrectionDamping).Moved is not { } moved)
                return uncorrected;
            SampledSurface corrected = cost.Measure(trial.With(Obeying(moved)));
            if (corrected.Cost < trial.Cost)
                trial = corrected;
            return new CostChange(Current.Cost, trial.Cost);
        }

        /// <summary>No gain is worth a new fold.</summary>
        public bool IsTrialAllowed() => !trial.IsFolded || Current.IsFolded;

        public void AcceptTrial()
        {
            Current = trial with { Path = Current.Path.Push((Current.Spline, Current.MaxError)) };
            if (Error < RescaleBelow * cost.Unit)
                RescaleCost();
        }

        [MemberNotNull(nameof(cost))]
        private void RescaleCost()
        {
            cost = CostOf(Current, Math.Max(Error, LeastError));
            Current = cost.Measure(Current);
        }

        /// <summary>A step keeps the ties of a seam only nearly, and all other rules exactly.</summary>
        private TensorSpline Obeying(TensorSpline moved) =>
            search.Task.Layout.HasSeamOrPole ? NetRules.Enforce(search.Task.Layout, moved) : moved;

        private SurfaceCost CostOf(SampledSurface fit, double unit) =>
            new(search.Task, guards, fit, unit, plan.Power, search.Threads);

        private (TensorSpline? Moved, double Predicted) Solve(SurfaceEquations system, double solveDamping)
        {
            owner.Work += system.Work;
            return system.Step(solveDamping);
        }
    }
}
