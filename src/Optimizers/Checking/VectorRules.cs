using static System.FormattableString;

namespace Metaheur.Optimizers;

/// <summary>The conformance rules for optimisers of plain functions. The problems offer residuals, so that least-squares methods take part.</summary>
internal sealed class VectorRules(Optimizer optimizer)
{
    public IEnumerable<(string, Func<string?>)> All =>
        [
            ("fails a run whose objective is always NaN", AlwaysNaN),
            ("finds a finite best with NaN on half the box", HalfNaN),
            ("lets the objective's exception through", Throwing),
            ("is as accurate with 100 added to the objective, or with it times 1e-18", ShiftedAndScaled),
            ("stays inside uneven bounds, and reports the least value returned", UnevenBounds),
            ("passes a variable with equal bounds through exactly", FixedVariable),
            ("solves a single variable from 1e-9, from 0 and from a bound", SingleVariable),
            ("breaks the ties of a constant objective the same way each time", Constant),
            ("keeps to constraints and integer variables, or declines them", Constrained),
            ("keeps working long after it has converged", LongRun),
        ];

    public static Problem Bowl(int dimension) =>
        Problem.FromResiduals(Bounds.Cube(dimension, -5, 5), dimension, (x, r) =>
        {
            for (int i = 0; i < x.Length; i++)
                r[i] = x[i] - 1;
        });

    private SearchResult Solve(Problem problem, long evaluations = 3000, ulong seed = 3) =>
        optimizer.Solve(problem, new SearchOptions { Evaluations = evaluations, Seed = seed });

    private string? AlwaysNaN() =>
        Expect<SearchFailedException>(Problem.FromResiduals(Bounds.Cube(2, 0, 1), 1, (_, r) => r[0] = double.NaN));

    private string? Throwing() =>
        Expect<DivideByZeroException>(
            Problem.FromResiduals(Bounds.Cube(2, 0, 1), 1, (_, _) => throw new DivideByZeroException())
        );

    private string? Expect<TException>(Problem problem)
        where TException : Exception
    {
        try
        {
            return Invariant($"it returned {Solve(problem, 300).Value}");
        }
        catch (TException)
        {
            return null;
        }
    }

    private string? HalfNaN()
    {
        Problem problem = Problem.FromResiduals(
            Bounds.Cube(2, -5, 5),
            2,
            (x, r) => (r[0], r[1]) = (x[0] < 0 ? double.NaN : x[0] - 1, x[1] - 1),
            start: [-3, 3]
        );
        return Solve(problem).Value is var best && best < 1
            ? null
            : Invariant($"its best is {best}, where 0 is possible; compare Cost values, which rank NaN last");
    }

    private string? ShiftedAndScaled()
    {
        double Miss(double offset, double factor) =>
            Enumerable
                .Range(1, 9)
                .Select(seed =>
                {
                    Problem rosenbrock = Problem.FromResiduals(Bounds.Cube(2, -2, 2), 3, (x, r) =>
                        (r[0], r[1], r[2]) = (
                            factor * 10 * (x[1] - (x[0] * x[0])),
                            factor * (1 - x[0]),
                            Math.Sqrt(offset)
                        )
                    );
                    return Solve(rosenbrock, seed: (ulong)seed).X.Max(value => Math.Abs(value - 1));
                })
                .Order()
                .ElementAt(4);

        // Beside 100, doubles resolve the objective to 1e-14, and so x to about 1e-6.
        double plain = Miss(0, 1),
            worst = Math.Max(Miss(100, 1), Miss(0, 1e-9));
        return worst <= (10 * plain) + 1e-4
            ? null
            : Invariant(
                $"its error in x grows from {plain:G2} to {worst:G2}; avoid absolute tolerances on the objective"
            );
    }

    private string? UnevenBounds()
    {
        var bounds = new Bounds([1, 1, 1], [5, 10, 100]);
        var (least, outside) = (double.PositiveInfinity, false);
        SearchResult result = Solve(Problem.FromResiduals(bounds, 3, (x, r) =>
            {
                for (int i = 0; i < 3; i++)
                    (r[i], outside) = (
                        Math.Sqrt((x[i] * x[i]) + 10 - (10 * Math.Cos(2 * Math.PI * x[i]))),
                        outside || !bounds.Contains(i, x[i])
                    );
                least = Math.Min(least, Vectors.Dot(r, r));
            }));
        return outside ? "a call was outside the bounds"
            : result.Value == least ? null
            : Invariant($"it reports {result.Value}, but the least value was {least}");
    }

    private string? FixedVariable()
    {
        bool moved = false;
        SearchResult result = Solve(
            Problem.FromResiduals(new Bounds([-5, 0.1, -5], [5, 0.1, 5]), 2, (x, r) =>
                (r[0], r[1], moved) = (x[0] - 1, x[2] - 1, moved || x[1] != 0.1)
            )
        );
        return moved ? "the fixed variable moved"
            : result.Value < 0.5 ? null
            : Invariant($"its best is {result.Value}, where 0 is possible; a range of zero width may have made NaN");
    }

    private string? SingleVariable()
    {
        double[] starts = [1e-9, 0, -10, 10];
        double miss = starts.Max(start =>
            Math.Abs(
                Solve(Problem.FromResiduals(Bounds.Cube(1, -10, 10), 1, (x, r) => r[0] = x[0] - 3, [start])).X[0] - 3
            )
        );
        return miss < 0.05 ? null : Invariant($"it ends {miss:G2} from the solution of x = 3");
    }

    private string? Constant()
    {
        Problem flat = Problem.FromResiduals(Bounds.Cube(3, 0, 1), 1, (_, r) => r[0] = 2);
        var (first, second) = (Solve(flat, 1000), Solve(flat, 1000));
        return first.Value == 4 && first.X.SequenceEqual(second.X) && first.Evaluations == second.Evaluations
            ? null
            : "two runs with one seed differ";
    }

    private string? Constrained()
    {
        bool fractional = false;
        Problem problem = Problem.From(
            Bounds.Cube(2, -5, 5),
            x => (fractional |= x[1] != Math.Round(x[1])) ? 0 : (x[0] * x[0]) + Math.Pow(x[1] - 1.2, 2),
            constraints: new Constraints(1, (x, g) => g[0] = 1 - x[0]),
            integers: [1]
        );
        if (optimizer.WhyUnsuitable(problem) is not null)
            return null;
        SearchResult result = Solve(problem);
        return fractional ? "an integer variable had a fraction"
            : result is { Violation: 0, Value: < 2 } ? null
            : Invariant(
                $"its best is {result.Value} with violation {result.Violation}, where 1.04 is feasible; compare whole Cost values, not only their Value"
            );
    }

    private string? LongRun() =>
        Solve(Bowl(2), 60_000).Value is var best && best < 0.01
            ? null
            : Invariant($"its best on a bowl is {best}, where 0 is possible");
}
