namespace Metaheur.Optimizers;

/// <summary>
/// Levenberg–Marquardt on everything in a surface at once, with the samples projected again after each step. One
/// instance serves all the descents of a fit, which share its buffers and its count of work.
/// </summary>
internal sealed class SheetDescent(SurfaceSearch search)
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
    private readonly SheetEquations equations = new();
    private readonly SheetEquations correctionEquations = new();
    private readonly (Double4 Low, Double4 High) box = SheetGuards.BoxOf(search.Data);

    /// <summary>A count of multiplications, which stands in for time without depending on the clock.</summary>
    public long Work { get; private set; }

    /// <summary>The last evaluation is kept for submitting the result.</summary>
    public bool CanSolve => search.Search.Running && search.Search.Remaining > 1;

    /// <summary>Lowers the sum of distance^power.</summary>
    /// <param name="start">Where to start.</param>
    /// <param name="power">From 2 for least squares to 64 for nearly the largest distance.</param>
    /// <param name="allowance">The <see cref="Work"/> that it may add.</param>
    /// <param name="leastPace">The share of the error that a step must remove to be worth another.</param>
    /// <param name="goodEnough">A largest distance at which to stop.</param>
    public DescentResult<Sheet> Minimize(
        Sheet start,
        double power,
        double allowance,
        double leastPace,
        double goodEnough = 0
    )
    {
        long fullStepWork = SheetEquations.WorkOf(start, new SheetVariables(start.Surface, search.Task, thin: false));
        bool thin = FewestFullSteps * fullStepWork > allowance;
        var correction = new CorrectionRule(CorrectBelowGain, Math.Pow(MostErrorGrowth, power));
        var options = new DescentOptions
        {
            Pace = new PaceRule(power, leastPace, PaceSmoothing),
            LeastPromise = leastPace,
            Correction = !thin && search.Task.MeasuresClosest ? correction : null,
        };
        var model = new Model(this, start, power, thin, Work + allowance, goodEnough);
        return new DampedDescent<Sheet>(model, options).Run();
    }

    /// <summary>One descent's state.</summary>
    private sealed class Model : IDescentModel<Sheet>
    {
        private readonly SheetDescent owner;
        private readonly SurfaceSearch search;
        private readonly SheetGuards guards;
        private readonly DampingSchedule damping = new(LeastDamping, MostDamping);
        private readonly double power;
        private readonly bool thin;
        private readonly double mostWork;
        private readonly double goodEnough;
        private SheetCost cost;
        private Sheet trial;

        public Model(SheetDescent owner, Sheet start, double power, bool thin, double mostWork, double goodEnough)
        {
            this.owner = owner;
            this.power = power;
            this.thin = thin;
            this.mostWork = mostWork;
            this.goodEnough = Math.Max(goodEnough, LeastError);
            search = owner.search;
            guards = new SheetGuards(search.Data, owner.box, start.Surface);

            // The first measurement only finds the error, which is the unit of the second.
            cost = CostOf(start, unit: 1);
            Current = cost.Measure(start);
            RescaleCost();
            trial = Current;
        }

        public Sheet Current { get; private set; }

        public double Cost => Current.Cost;

        public IDampingStrategy Damping => damping;

        private double Error => power > 2 ? Current.Worst : Current.Rms;

        public StopReason? ReasonToStop(int steps)
        {
            if (!(Current.Worst > goodEnough))
                return StopReason.GoalMet;
            bool hasWorkLeft = owner.Work < mostWork || steps < FewestSteps;
            return hasWorkLeft && owner.CanSolve ? null : StopReason.OutOfBudget;
        }

        public StopReason? Linearize()
        {
            owner.equations.Load(Current, cost, new SheetVariables(Current.Surface, search.Task, thin));
            return null;
        }

        public Proposal? Propose()
        {
            if (!TryPayForSolve())
                return null;
            (TensorSpline? moved, double predicted) = Solve(owner.equations, damping.Value);
            if (moved is null)
                return null;
            trial = Current.With(moved);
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
            if (!TryPayForSolve())
                return uncorrected;
            owner.correctionEquations.Load(trial, cost, new SheetVariables(trial.Surface, search.Task, thin: true));
            if (Solve(owner.correctionEquations, CorrectionDamping).Moved is not { } moved)
                return uncorrected;
            Sheet corrected = cost.Measure(trial.With(moved));
            if (corrected.Cost < trial.Cost)
                trial = corrected;
            return new CostChange(Current.Cost, trial.Cost);
        }

        public bool IsTrialAllowed() => !trial.IsFolded || Current.IsFolded;

        public void AcceptTrial()
        {
            Current = trial;
            if (Error < RescaleBelow * cost.Unit)
                RescaleCost();
        }

        private void RescaleCost()
        {
            cost = CostOf(Current, Math.Max(Error, LeastError));
            Current = cost.Measure(Current);
        }

        private SheetCost CostOf(Sheet sheet, double unit) =>
            new(search.Task, guards, sheet, unit, power, search.Search.Threads);

        private bool TryPayForSolve() => owner.CanSolve && search.Search.TrySpend(1);

        private (TensorSpline? Moved, double Predicted) Solve(SheetEquations system, double solveDamping)
        {
            owner.Work += system.Work;
            return system.Step(solveDamping);
        }
    }
}
