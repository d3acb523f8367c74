namespace Metaheur.Optimizers;

/// <summary>Levenberg–Marquardt on everything in a patch at once, with the sites projected again after each step. It serves one thread.</summary>
internal sealed class PatchDescent(int degree)
{
    /// <summary>A descent gives up if this many more steps at its present pace would not reach its rival.</summary>
    private const double StepsOfHope = 15;

    private readonly PatchEquations equations = new(degree),
        corrector = new(degree);
    private PatchGauge gauge = new(degree),
        spare = new(degree),
        second = new(degree);
    private long mostSolves;
    private CancellationToken cancellation;

    public PatchRules Rules { get; private set; } = null!;

    /// <summary>The linear solves since <see cref="Begin"/>, each of which costs an evaluation.</summary>
    public long Solves { get; private set; }

    /// <summary>A count of sites and spans handled, which stands in for time without depending on the clock.</summary>
    public long Work { get; private set; }

    public bool CanSolve => Solves < mostSolves && !cancellation.IsCancellationRequested;

    /// <summary>Holds the pulls of the last <see cref="Measure"/>.</summary>
    public PatchGauge Gauge => gauge;

    public static long WorkOf(Patch patch) => patch.Sites.Length + (20L * patch.Spans);

    public void Begin(PatchRules rules, long allowedSolves, CancellationToken stop) =>
        (Rules, mostSolves, cancellation, Solves, Work) = (rules, allowedSolves, stop, 0, 0);

    public Patch Measure(Patch patch, double power) =>
        gauge.Inspected(gauge.Measure(patch, Rules, power, Rules.SitesSlide), Rules);

    /// <summary>Plain least squares for the control points at the present knots and parameters.</summary>
    public Patch Refit(Patch patch)
    {
        equations.Load(
            gauge,
            gauge.Measure(patch, Rules with { Level = double.MaxValue }, 2, slide: false),
            Rules,
            2,
            controlOnly: true
        );
        return Solve(equations, patch, 1e-5).Moved is { } moved ? patch with { Spline = moved } : patch;
    }

    /// <summary>Lowers the sum of distance^power until a few steps together gain less than <paramref name="enough"/> of the norm.</summary>
    /// <param name="patch">Where to start.</param>
    /// <param name="power">From 2 for least squares to 64 for nearly the largest distance.</param>
    /// <param name="mostSteps">The limit on steps.</param>
    /// <param name="enough">The relative gain in a step that is not worth another.</param>
    /// <param name="rival">A cost to beat; descent gives up once its pace makes that hopeless.</param>
    /// <param name="untilWithinUnit">Stop as soon as the tolerance is met.</param>
    /// <param name="addNoLoops">Refuse steps that make a loop, which is slower.</param>
    public Patch Minimize(
        Patch patch,
        double power,
        int mostSteps,
        double enough,
        double rival = double.PositiveInfinity,
        bool untilWithinUnit = false,
        bool addNoLoops = false
    )
    {
        PatchRules rules = Rules;
        patch = gauge.Measure(patch, rules, power, rules.SitesSlide);
        double damping = 1e-3,
            pace = double.PositiveInfinity;
        bool loaded = false;
        int mostLoops = addNoLoops ? gauge.Inspected(patch, rules).Score.Loops : int.MaxValue;
        for (
            int step = 0;
            step < mostSteps
                && CanSolve
                && damping < 1e4
                && patch.Score.Cost > 0
                && !(untilWithinUnit && patch.Score.IsWithinUnit);
            step++
        )
        {
            if (!loaded)
                equations.Load(gauge, patch, rules, power, controlOnly: false);
            var (moved, predicted) = Solve(equations, patch, damping);
            Patch? trial = moved is null
                ? null
                : spare.Measure(patch with { Spline = moved }, rules, power, rules.SitesSlide);
            double gain = trial is null ? 0 : (patch.Score.Cost - trial.Score.Cost) / (0.5 * power * predicted);
            if (trial is not null && gain < 0.25 && trial.Score.Cost < Math.Pow(30, power) * patch.Score.Cost)
            {
                trial = Corrected(trial, rules, power, damping);
                gain = (patch.Score.Cost - trial.Score.Cost) / (0.5 * power * predicted);
            }
            gain = gain > 0 && addNoLoops && spare.Inspected(trial!, rules).Score.Loops > mostLoops ? 0 : gain;
            loaded = !(gain > 0);
            damping = Math.Max(
                1e-13,
                damping
                    * (
                        gain > 0.6 ? 0.3
                        : gain > 0.25 ? 0.7
                        : gain > 0 ? 1.5
                        : 5
                    )
            );
            if (loaded)
                continue;

            double progress = Math.Log(patch.Score.Cost / trial!.Score.Cost) / power;
            (patch, gauge, spare, pace) = (
                trial,
                spare,
                gauge,
                double.IsInfinity(pace) ? Math.Max(progress, 8 * enough) : (0.6 * pace) + (0.4 * progress)
            );

            // Straying is allowed in step with the error. A guard that tightened only afterwards would find the curve trapped.
            if (
                rules.LevelFollows
                && patch.Score.Worst * rules.Unit is var worst
                && worst < 0.5 * rules.Level
                && worst > 1e-12
            )
                patch = gauge.Measure(patch, rules = rules with { Level = worst }, power, rules.SitesSlide);
            if (pace < enough || (step > 3 && Math.Log(patch.Score.Cost / rival) / power > StepsOfHope * pace))
                break;
        }
        return gauge.Inspected(patch, rules);
    }

    /// <summary>
    /// The cost has narrow curved valleys, in which a long step lands on the wall. A second solve, for the control points alone,
    /// drops it back to the floor and so allows far longer steps.
    /// </summary>
    private Patch Corrected(Patch trial, PatchRules rules, double power, double damping)
    {
        corrector.Load(spare, trial, rules, power, controlOnly: true);
        if (Solve(corrector, trial, 3 * damping).Moved is not { } moved)
            return trial;
        Patch corrected = second.Measure(trial with { Spline = moved }, rules, power, rules.SitesSlide);
        if (!(corrected.Score.Cost < trial.Score.Cost))
            return trial;
        (spare, second) = (second, spare);
        return corrected;
    }

    private (Spline? Moved, double Predicted) Solve(PatchEquations system, Patch patch, double damping)
    {
        if (!CanSolve)
            return (null, 0);
        (Solves, Work) = (Solves + 1, Work + WorkOf(patch));
        return system.Step(damping);
    }
}
