namespace Metaheur.Optimizers;

/// <summary>Corana, Marchesi, Martini and Ridella, "Minimizing Multimodal Functions of Continuous Variables with the Simulated Annealing Algorithm".</summary>
[Named("sa", "Simulated annealing, one variable at a time, with steps that adapt")]
public sealed record SimulatedAnnealing : Optimizer
{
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

    public override void Minimize(Search search)
    {
        (Bounds bounds, Rng random) = (search.Bounds, search.Random);
        double[] x = search.StartPoint(),
            steps = [.. x.Select((_, d) => bounds.Width(d) / 2)];
        var accepted = new int[x.Length];
        Cost cost = search.Evaluate(x);
        double hottest = Temperature ?? Roughness(search);
        while (search.Running)
        {
            double temperature = hottest * Math.Pow(Cooling, search.Progress);
            for (int move = 0; move < Sweeps * x.Length; move++)
            {
                int d = move % x.Length;
                double before = x[d],
                    moved = before + (steps[d] * random.Uniform(-1, 1));
                x[d] = bounds.Contains(d, moved) ? moved : random.Uniform(before, bounds.Clamp(d, moved));
                Cost trial = search.Evaluate(x);
                if (
                    trial <= cost
                    || (
                        trial.Violation == cost.Violation
                        && random.Chance(Math.Exp((cost.Value - trial.Value) / temperature))
                    )
                )
                    (cost, accepted[d]) = (trial, accepted[d] + 1);
                else
                    x[d] = before;
            }

            // Each step grows or shrinks until between 40 and 60% of its moves are accepted.
            for (int d = 0; d < x.Length; d++)
            {
                double rate = (double)accepted[d] / Sweeps,
                    factor = rate > 0.6 ? 1 + (5 * (rate - 0.6))
                    : rate < 0.4 ? 1 / (1 + (5 * (0.4 - rate)))
                    : 1;
                (steps[d], accepted[d]) = (Math.Min(steps[d] * factor, bounds.Width(d)), 0);
            }
        }
    }

    private static double Roughness(Search search)
    {
        double[] values =
        [
            .. Enumerable.Range(0, 20).Select(_ => search.Evaluate(search.RandomPoint()).Value).Where(double.IsFinite),
        ];
        return values.Zip(values.Skip(1), (a, b) => Math.Abs(a - b)).DefaultIfEmpty().Average();
    }
}
