namespace Metaheur.Optimizers.Tests;

/// <param name="Rule">Part of the name of the rule that it breaks.</param>
/// <param name="Complaint">Part of what that rule says of it.</param>
/// <param name="Minimize">The faulty optimiser.</param>
internal sealed record Fault(string Rule, string Complaint, Action<Search> Minimize);

/// <summary>Optimisers with one mistake each, of a kind that is easily made. Most are a sound hill climber.</summary>
internal static class FaultyOptimizers
{
    private const string Late = "evaluations after the search had stopped";

    public static Fault[] All =>
        [
            new("same bits for the same seed", "draw only from Search.Random", HasItsOwnRandomness),
            new("a budget of 5", "ended before any evaluation", PlansWholeGenerations),
            new("after its budget is spent", Late, CountsItsOwnIterations),
            new("cancelled from the start", Late, CountsItsOwnIterations),
            new("cancelled in mid-run", Late, LooksAtRunningOnlyOnce),
            new("always NaN", "IndexOutOfRangeException", AssumesThatThereIsABest),
            new("always NaN", Late, RetriesUnusablePoints),
            new("NaN on half the box", "SearchFailedException", GivesUpOnAnUnusableStart),
            new("exception through", "swallowed the exception of call 1;", SwallowsEveryException),
            new("exception through", "swallowed the exception of call 200", SwallowsExceptionsInItsLoop),
            new("100 added to the objective", "avoid absolute tolerances", HasAnAbsoluteTolerance),
            new("uneven bounds", "give each variable its own range", UsesTheFirstRangeForAll),
            new("equal bounds", "a range of zero width", DividesByEachWidth),
            new("a single variable", "from the solution of x = 3", StepsInProportionToX),
            new("ties of a constant objective", "evaluate different points", BreaksTiesWithItsOwnRandomness),
            new("proposes no NaN", "of its points held NaN", DividesByTheSpreadOfCosts),
            new("constraints and integer variables", "compare whole Cost values", IgnoresViolations),
            new("long after it has converged", "of its points held NaN", DividesByTheLengthOfItsStep),
            new("long after it has converged", "its best on a bowl", GivesUpEarly),
            new("time ends a huge budget", "Search.Progress", CoolsByEvaluationsAlone),
            new("time ends a huge budget", "ended before any evaluation", CountsItsBudgetInAnInt),
            new("within vast bounds", "Search.Scale", StepsByAnyFiniteRange),
        ];

    public static void Sound(Search search) => new Climber(search).Climb();

    private static void HasItsOwnRandomness(Search search)
    {
        Bounds bounds = search.Bounds;
        var x = new double[search.Dimension];
        for (int d = 0; d < x.Length; d++)
            x[d] = bounds.Lower[d] + (Random.Shared.NextDouble() * bounds.Width(d));
        search.Evaluate(x);
    }

    private static void PlansWholeGenerations(Search search)
    {
        const int Population = 20;
        long generations = search.Remaining / Population;
        for (long generation = 0; generation < generations && search.Running; generation++)
            search.Evaluate(search.StartPopulation(Population), new Cost[Population]);
    }

    private static void CountsItsOwnIterations(Search search)
    {
        var climber = new Climber(search);
        for (int iteration = 0; iteration < 20_000; iteration++)
            climber.TryStep();
    }

    private static void LooksAtRunningOnlyOnce(Search search)
    {
        var climber = new Climber(search);
        long iterations = search.Running ? search.Remaining : 0;
        for (long iteration = 0; iteration < iterations; iteration++)
            climber.TryStep();
    }

    private static void AssumesThatThereIsABest(Search search)
    {
        double[] x = search.StartPoint();
        search.Evaluate(x);
        x[0] = search.Best[0];
    }

    private static void RetriesUnusablePoints(Search search)
    {
        for (int attempt = 0; attempt < 20_000 && !search.BestCost.IsUsable; attempt++)
            search.Evaluate(search.RandomPoint());
        Sound(search);
    }

    private static void GivesUpOnAnUnusableStart(Search search)
    {
        if (search.Evaluate(search.StartPoint()).IsUsable)
            Sound(search);
    }

    private static void SwallowsEveryException(Search search)
    {
        while (search.Running)
            Swallowing(() => Sound(search));
    }

    private static void SwallowsExceptionsInItsLoop(Search search)
    {
        var climber = new Climber(search);
        while (search.Running)
            Swallowing(climber.TryStep);
    }

    private static void Swallowing(Action action)
    {
        try
        {
            action();
        }
        catch (ArithmeticException)
        {
            // The fault: it carries on as if the point were merely bad.
        }
    }

    private static void HasAnAbsoluteTolerance(Search search)
    {
        var climber = new Climber(search);
        while (search.Running && search.BestCost.Value > 1e-12)
            climber.TryStep();
    }

    private static void UsesTheFirstRangeForAll(Search search)
    {
        double lower = search.Bounds.Lower[0];
        double upper = search.Bounds.Upper[0];
        new Climber(search) { Propose = (x, step) => Math.Clamp(x + step, lower, upper) }.Climb();
    }

    private static void DividesByEachWidth(Search search)
    {
        // A fixed variable's share of its range is 0 / 0, and the mean of the shares spreads that to all.
        Bounds bounds = search.Bounds;
        double[] start = search.StartPoint();
        double meanShare = start.Select((value, d) => (value - bounds.Lower[d]) / bounds.Width(d)).Average();
        new Climber(search) { Propose = (x, step) => x + (step * (0.5 + meanShare)) }.Climb();
    }

    private static void StepsInProportionToX(Search search) =>
        new Climber(search) { Propose = (x, step) => x * (1 + step) }.Climb();

    private static void BreaksTiesWithItsOwnRandomness(Search search) =>
        new Climber(search)
        {
            Accepts = (trial, current) => trial == current ? Random.Shared.Next(2) == 0 : trial < current,
        }.Climb();

    private static void DividesByTheSpreadOfCosts(Search search)
    {
        double first = search.Evaluate(search.RandomPoint()).Value;
        double second = search.Evaluate(search.RandomPoint()).Value;
        double share = (Math.Max(first, second) - first) / Math.Abs(first - second);
        new Climber(search) { Propose = (x, step) => x + (step * (0.5 + share)) }.Climb();
    }

    /// <summary>The search still keeps its best feasible point, so it starts where it will meet none.</summary>
    private static void IgnoresViolations(Search search)
    {
        var climber = new Scripted(stage =>
            new Climber(stage) { Accepts = (trial, current) => trial.Value <= current.Value, Step = 0.01 }.Climb()
        );
        search.Run(climber, start: search.Bounds.Lower);
    }

    /// <summary>Once it has converged its step underflows, and the step's direction is 0 / 0.</summary>
    private static void DividesByTheLengthOfItsStep(Search search)
    {
        static double Propose(double x, double step)
        {
            double length = Math.Sqrt(step * step);
            double direction = step / length;
            return x + (length * direction);
        }

        new Climber(search) { Propose = Propose, Accepts = (trial, current) => trial < current }.Climb();
    }

    private static void GivesUpEarly(Search search)
    {
        var climber = new Climber(search);
        climber.TryStep();
    }

    private static void CoolsByEvaluationsAlone(Search search)
    {
        var climber = new Climber(search);
        double budget = search.Remaining;
        while (search.Running)
        {
            climber.Step = 0.2 * Portable.Pow(1e-9, 1 - (search.Remaining / budget));
            climber.TryStep();
        }
    }

    private static void CountsItsBudgetInAnInt(Search search)
    {
        if ((int)search.Remaining > 0)
            Sound(search);
    }

    /// <summary>Its step is fixed, so it cannot make up for a wrong scale.</summary>
    private static void StepsByAnyFiniteRange(Search search)
    {
        double step = 0.1 * (search.Bounds.IsFinite ? search.Bounds.Width(0) : 1);
        new Climber(search) { Propose = (x, _) => x + (step * search.Random.Normal()) }.Climb();
    }

    /// <summary>A (1+1) evolution strategy with the one-fifth success rule, whose parts can be replaced.</summary>
    private sealed class Climber
    {
        private const double LongestStep = 0.2;

        private readonly Search search;
        private double[] x;
        private Cost cost;

        public Climber(Search search)
        {
            this.search = search;
            x = search.StartPoint();
            cost = search.Evaluate(x);
        }

        /// <summary>A trial's coordinate, from the current one and a random step.</summary>
        public Func<double, double, double> Propose { get; init; } = (x, step) => x + step;

        public Func<Cost, Cost, bool> Accepts { get; init; } = (trial, current) => trial <= current;

        public double Step { get; set; } = LongestStep;

        public void Climb()
        {
            while (search.Running)
                TryStep();
        }

        public void TryStep()
        {
            var trial = new double[x.Length];
            for (int d = 0; d < x.Length; d++)
                trial[d] = Propose(x[d], Step * search.Scale(d, x[d]) * search.Random.Normal());
            Cost trialCost = search.Evaluate(trial);
            if (Accepts(trialCost, cost))
            {
                x = trial;
                cost = trialCost;
                Step = Math.Min(LongestStep, Step * 1.4);
            }
            else
            {
                Step *= 0.92;
            }
        }
    }
}
