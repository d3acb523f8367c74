namespace Metaheur.Optimizers.Tests;

public class SearchTests
{
    [Fact]
    public void A_budget_of_5_with_a_population_of_50_makes_5_calls()
    {
        int calls = 0;
        SearchResult result = new GravitationalSearch { Population = 50 }.Solve(
            Problem.From(Bounds.Cube(2, 0, 1), _ => ++calls),
            new() { Evaluations = 5 }
        );
        Assert.Equal((5, 5, 1), (calls, result.Evaluations, result.Value));
    }

    [Fact]
    public void A_point_outside_the_bounds_is_moved_inside_before_it_is_evaluated()
    {
        double[] x = [9, -9, double.NaN, 2, 0, 7];
        Assert.Equal([5, -5, -5, 2, 0, 5], new Scripted(search => search.Evaluate(x)).Solve(Registered.Sphere(6)).X);
    }

    [Fact]
    public void A_NaN_coordinate_is_counted_and_never_reaches_the_objective_as_an_infinity()
    {
        Problem free = Problem.From(Bounds.Unbounded(2), x => x[0] + x[1], start: [5, 5]);
        SearchResult result = new Scripted(search => search.Evaluate([double.NaN, double.NaN])).Solve(free);
        Assert.Equal([0, 0], result.X);
        Assert.Equal(1, result.RepairedPoints);
    }

    [Fact]
    public void The_trace_holds_each_improvement_and_the_target_ends_the_run()
    {
        var values = new Queue<double>([5, 7, double.NaN, 3, 3, 0.5, 0]);
        SearchResult result = new RandomSearch().Solve(
            Problem.From(Bounds.Cube(1, 0, 1), _ => values.Dequeue()),
            new() { Target = 1 }
        );
        Assert.Equal([(1, 5), (4, 3), (6, 0.5)], result.Trace.Select(step => (step.Evaluations, step.Value)));
        Assert.Equal(6, result.Evaluations);
    }

    [Fact]
    public void An_analytic_Jacobian_costs_an_evaluation_for_each_variable()
    {
        var problem = new CurveProblem(
            CurveShapes.Generate("titanium", null),
            new() { YOfX = true, ControlPoints = 9 }
        );
        SearchResult result = new Scripted(search =>
        {
            double[] x = search.StartPoint(),
                residuals = new double[49];
            search.Evaluate(x, residuals);
            while (search.TryJacobian(x, residuals, new double[49 * 5])) { }
        }).Solve(problem, new() { Evaluations = 14 });
        Assert.Equal(11, result.Evaluations);
    }

    [Fact]
    public void An_optimiser_that_never_stops_is_stopped()
    {
        var endless = new Scripted(search =>
        {
            double[] x = [0];
            while (true)
                search.Evaluate(x);
        });
        Assert.Contains(
            "Search.Running",
            Assert.Throws<InvalidOperationException>(() => endless.Solve(Registered.Sphere(1))).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Unsuitable_pairings_and_bad_settings_are_refused_before_any_evaluation()
    {
        Problem untouchable = Problem.From(Bounds.Unbounded(2), _ => throw new InvalidOperationException());
        Expect.Refusal(() => new GravitationalSearch().Solve(untouchable), "gsa", "finite bounds");
        Expect.Refusal(() => new LevenbergMarquardt().Solve(untouchable), "lm", "residuals");
        Expect.Refusal(
            () => new GravitationalSearch { Population = 1 }.Solve(Registered.Sphere(2)),
            "population must be from 2"
        );
    }

    [Fact]
    public void Fitness_runs_from_the_best_to_the_worst_and_ties_rank_by_index()
    {
        Cost[] costs = [new(3), Cost.Worst, new(1), new(3), new(0, Violation: 2)];
        var (fitness, order) = (new double[5], new int[5]);
        Cost.ToFitness(costs, fitness);
        Cost.Rank(costs, order);
        Assert.Equal([0.5, 0, 1, 0.5, 0], fitness);
        Assert.Equal([2, 0, 3, 4, 1], order);
    }

    [Fact]
    public void The_core_names_no_shapes()
    {
        string[] files =
        [
            Repository.File("src/Optimizers/Optimizer.cs"),
            .. Directory.GetFiles(Repository.File("src/Optimizers/Searching")),
        ];
        string[] code =
        [
            .. files
                .SelectMany(File.ReadLines)
                .Where(line => !line.TrimStart().StartsWith("//", StringComparison.Ordinal)),
        ];
        Assert.All(code, line => Assert.DoesNotMatch("Curve|Surface|Shape|Draft|Spline|Knot|Vary", line));
    }
}
