using static System.FormattableString;

namespace Metaheur.Optimizers;

/// <summary>
/// The conformance rules for limits so generous that they stand for none: a huge budget, and vast bounds.
/// </summary>
internal sealed class LimitRules(Candidate candidate)
{
    private const long Budget = 3000;

    public Rule[] All =>
        [
            new("is as accurate when time ends a huge budget", TimeLimit),
            new("is as accurate from a start within vast bounds as without any, or needs finite ones", VastBounds),
        ];

    private string? TimeLimit()
    {
        double plain = Accuracy.MedianError(seed => candidate.Start(VectorRules.Bowl(), Budget, seed).Finish());
        double timed = Accuracy.MedianError(SolveInSimulatedTime);
        return Accuracy.WhyWorse(
            plain,
            timed,
            "base schedules on Search.Progress, and stages of a fixed length on Search.RunFor"
        );
    }

    /// <summary>Each evaluation takes a second, so the time allows just as many as the usual budget.</summary>
    private SearchResult SolveInSimulatedTime(ulong seed)
    {
        long calls = 0;
        var options = new SearchOptions
        {
            Evaluations = long.MaxValue,
            Seconds = Budget,
            Clock = () => calls,
            Seed = seed,
        };
        return candidate.Start(VectorRules.Bowl(_ => calls++), options).Finish();
    }

    private string? VastBounds()
    {
        Problem free = Accuracy.Rosenbrock(Bounds.Unbounded(2), start: [3, 3]);
        if (candidate.Optimizer.WhyUnsuitable(free) is not null)
            return null;

        double plain = MedianError(free);
        (double Lower, double Upper)[] ranges = [(-1e12, 1e12), (0, 1e12), (-1e300, 1e300)];
        foreach (var (lower, upper) in ranges)
        {
            double error = MedianError(Accuracy.Rosenbrock(Bounds.Cube(2, lower, upper), free.Start));
            string advice = Invariant(
                $"within {lower:G2} to {upper:G2}, measure steps by Search.Scale and not by the range"
            );
            if (Accuracy.WhyWorse(plain, error, advice) is { } failure)
                return failure;
        }
        return null;
    }

    private double MedianError(Problem problem) =>
        Accuracy.MedianError(seed => candidate.Start(problem, Budget, seed).Finish());
}
