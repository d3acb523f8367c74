namespace Metaheur.Optimizers;

/// <summary>
/// Corana, Marchesi, Martini and Ridella, "Minimizing Multimodal Functions of Continuous Variables with the Simulated
/// Annealing Algorithm". It moves one variable at a time by a random step. It accepts every move downhill, and one
/// uphill with a chance that falls with the temperature. Each variable's step adapts until about half its moves are
/// accepted.
/// </summary>
/// <remarks>
/// It departs from the paper in its schedule: the temperature falls with every adjustment of the steps, at a rate that
/// fits the budget, and the walk neither returns to its best point nor stops early. A move beyond a bound is redrawn
/// between the point and that bound.
/// </remarks>
[Named("sa", "Simulated annealing, one variable at a time, with steps that adapt")]
public sealed record SimulatedAnnealing : Optimizer
{
    // The paper's band for the share of accepted moves, within which a step is left as it is.
    private const double LowAcceptance = 0.4;
    private const double HighAcceptance = 0.6;

    /// <summary>The paper's c / 0.4, with c = 2: a step triples if all its moves are accepted.</summary>
    private const double StepGain = 5;

    /// <summary>The random points from which the first temperature is estimated. Empirical.</summary>
    private const int TemperatureSamples = 20;

    /// <summary>On a plateau without bounds, steps would otherwise grow until they overflow.</summary>
    private const double LongestStep = 1e300;

    [Setting("The first temperature; by default the mean difference in value between a few random points", Min = 0)]
    public double? Temperature { get; init; }

    [Setting(
        "The last temperature as a share of the first; it falls geometrically over the budget",
        Min = 1e-300,
        Max = 1
    )]
    public double Cooling { get; init; } = 1e-10;

    [Setting("Sweeps over the variables between adjustments of the steps", Min = 1, Max = 10_000)]
    public int Sweeps { get; init; } = 10;

    public override string? WhyUnsuitable(Problem problem) =>
        WhyNoVariables(problem) ?? WhyNeitherBoundedNorStarted(problem);

    public override void Minimize(Search search)
    {
        Bounds bounds = search.Bounds;
        Rng random = search.Random;
        double[] x = search.StartPoint();
        Cost cost = search.Evaluate(x);
        double firstTemperature = Temperature ?? MeanDifference(search, x);
        var acceptedMoves = new int[x.Length];
        var steps = new double[x.Length];
        for (int d = 0; d < x.Length; d++)
            steps[d] = search.Scale(d, x[d]) / 2;

        while (search.Running)
        {
            double temperature = firstTemperature * Portable.Pow(Cooling, search.Progress);
            for (int sweep = 0; sweep < Sweeps; sweep++)
            {
                for (int d = 0; d < x.Length; d++)
                {
                    double before = x[d];
                    x[d] = Move(bounds, d, before, steps[d], random);
                    Cost trial = search.Evaluate(x);
                    if (trial <= cost || AcceptsUphill(cost, trial, temperature, random))
                    {
                        cost = trial;
                        acceptedMoves[d]++;
                    }
                    else
                    {
                        x[d] = before;
                    }
                }
            }

            AdjustSteps(steps, acceptedMoves, bounds);
            Array.Clear(acceptedMoves);
        }
    }

    private static double Move(Bounds bounds, int variable, double from, double step, Rng random)
    {
        double to = from + (step * random.Uniform(-1, 1));
        return bounds.Contains(variable, to) ? to : random.Uniform(from, bounds.Clamp(variable, to));
    }

    /// <summary>The Metropolis criterion. A move that adds to the violation is never accepted.</summary>
    private static bool AcceptsUphill(Cost current, Cost trial, double temperature, Rng random)
    {
        if (trial.Violation != current.Violation)
            return false;
        double chance = Portable.Exp((current.Value - trial.Value) / temperature);
        return random.Chance(chance);
    }

    private void AdjustSteps(double[] steps, int[] acceptedMoves, Bounds bounds)
    {
        for (int d = 0; d < steps.Length; d++)
        {
            double acceptance = (double)acceptedMoves[d] / Sweeps;
            double longest = Math.Min(bounds.Width(d), LongestStep);
            steps[d] = Math.Min(steps[d] * StepFactor(acceptance), longest);
        }
    }

    private static double StepFactor(double acceptance)
    {
        if (acceptance > HighAcceptance)
            return 1 + (StepGain * (acceptance - HighAcceptance));
        if (acceptance < LowAcceptance)
            return 1 / (1 + (StepGain * (LowAcceptance - acceptance)));
        return 1;
    }

    /// <summary>Between the values at successive random points; zero if fewer than two are finite.</summary>
    private static double MeanDifference(Search search, double[] start)
    {
        var values = new List<double>(TemperatureSamples);
        for (int sample = 0; sample < TemperatureSamples; sample++)
        {
            double value = search.Evaluate(RandomPoints.Near(search, start)).Value;
            if (double.IsFinite(value))
                values.Add(value);
        }
        if (values.Count < 2)
            return 0;

        double sum = 0;
        for (int i = 1; i < values.Count; i++)
            sum += Math.Abs(values[i - 1] - values[i]);
        return sum / (values.Count - 1);
    }
}
