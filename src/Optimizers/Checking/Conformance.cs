namespace Metaheur.Optimizers;

/// <summary>The outcome of one rule. <paramref name="Failure"/> says what went wrong, and is null if the rule holds.</summary>
internal sealed record Finding(string Rule, string? Failure);

/// <summary>What every optimiser must do. Each rule is a kind of fault that users of other optimisation tools have reported.</summary>
internal static class Conformance
{
    public static IEnumerable<Finding> Check(Optimizer optimizer)
    {
        Problem general = VectorRules.Bowl(2);
        IEnumerable<(string Rule, Func<string?> Failure)> rules = optimizer.WhyUnsuitable(general) is null
            ? new VectorRules(optimizer).All
            : [];
        foreach (
            Problem problem in FittingProblems(optimizer).Where(problem => optimizer.WhyUnsuitable(problem) is null)
        )
            rules = rules.Concat(
                RulesForAny(optimizer, problem, problem is CurveProblem ? "on a curve" : "on a surface")
            );
        if (optimizer.WhyUnsuitable(general) is null)
            rules = RulesForAny(optimizer, general, "on a plain function").Concat(rules);
        return rules
            .Select(rule => Try(rule.Rule, rule.Failure))
            .DefaultIfEmpty(
                new Finding("applies to a test problem", $"it refuses them all: {optimizer.WhyUnsuitable(general)}")
            );
    }

    private static IEnumerable<Problem> FittingProblems(Optimizer optimizer)
    {
        yield return new CurveProblem(
            new PointSet(Enumerable.Range(0, 40).Select(i => new Point(i / 10.0, Math.Sin(i * i / 300.0)))),
            new CurveOptions
            {
                ControlPoints = 7,
                Vary = optimizer.PreferredVary,
                Error = ErrorKind.Parametric,
            }
        );
        yield return new SurfaceProblem(
            SurfaceShapes.Generate("sinc", 144),
            new SurfaceOptions
            {
                Grid = new GridSize(12, 12),
                ControlPoints = optimizer is SinglePatch ? null : new GridSize(5, 5),
                Vary = optimizer.PreferredVary,
            }
        );
    }

    private static (string, Func<string?>)[] RulesForAny(Optimizer optimizer, Problem problem, string where)
    {
        SearchResult Solve(long evaluations, CancellationToken cancellation = default) =>
            optimizer.Solve(problem, new SearchOptions { Evaluations = evaluations, Seed = 7 }, cancellation);

        return [($"gives the same bits for the same seed {where}", () =>
            {
                SearchResult[] results = [Solve(500), .. Enumerable.Range(0, 2).AsParallel().Select(_ => Solve(500))];
                return results.All(result =>
                    result.Value == results[0].Value
                    && result.Evaluations == results[0].Evaluations
                    && result.X.SequenceEqual(results[0].X)
                )
                    ? null
                    : "runs with one seed differ; draw only from Search.Random, and keep no state outside Minimize";
            }), ($"has a result on a budget of 5 {where}", () => Solve(5).Evaluations is var used && used <= 5 ? null : $"it used {used} evaluations"), ($"stops when cancelled {where}", () => Solve(long.MaxValue, new CancellationToken(true)).Evaluations is var used && used <= 1 ? null : $"it used {used} evaluations")];
    }

    private static Finding Try(string rule, Func<string?> failure)
    {
        try
        {
            return new Finding(rule, failure());
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            Exception cause = (error as AggregateException)?.InnerException ?? error;
            return new Finding(rule, $"it threw {cause.GetType().Name}: {cause.Message}");
        }
    }
}
