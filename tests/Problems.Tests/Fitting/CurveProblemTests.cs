namespace Metaheur.Problems.Tests;

public class CurveProblemTests
{
    [Theory]
    [InlineData("looping", 1000, 20, false)]
    [InlineData("face", 100, 40, true)]
    [InlineData("blade", 5000, 80, false)]
    [InlineData("w", 101, 7, true)]
    public void Moments_give_the_sum_of_squares_that_the_points_do(string shape, int count, int size, bool freeEnds)
    {
        var random = new Rng(4);
        PointSet plain = CurveShapes.Generate(shape, count);
        var points = new PointSet(
            plain.Select(point => point with { Z = point.X * point.X }),
            weights: plain.Select(_ => random.Uniform(0.1, 3))
        );
        var task = CurveTask.For(points, new() { ControlPoints = size, FreeEnds = freeEnds });
        int spans = size - 3;
        var table = new MomentTable(task.Data.Points, task.Data.Parameters, task.Data.Weights, spans);
        var shortcut = new MomentSolver(table, task.Data.Ends, size);

        int answered = 0;
        for (int trial = 0; trial < 200; trial++)
        {
            // Knots lie anywhere in even trials, and near their uniform places in odd ones.
            double Knot(int k) => trial % 2 == 0 ? random.NextDouble() : (k + random.Uniform(-0.4, 0.4)) / spans;
            double[] knots = KnotVector.Around([.. Enumerable.Range(1, spans - 1).Select(Knot).Order()], 3);
            if (shortcut.SumOfSquares(knots) is not { } quick)
                continue;
            double direct = task.NewSolver().Solve(knots);
            Assert.Equal(direct, quick, 1e-8 * direct);
            answered++;
        }
        Assert.InRange(answered, 100, 200);
    }

    [Fact]
    public void An_exact_fit_is_measured_on_the_points_themselves()
    {
        var problem = new CurveProblem(
            CurveShapes.Generate("w", null),
            new()
            {
                ControlPoints = 7,
                Parameters = Parameterization.Uniform,
                Error = ErrorKind.Parametric,
            }
        );
        Assert.InRange(problem.Evaluate(OrderedVariables.Encode([1 / 3.0, 0.5, 2 / 3.0])), 0, 1e-14);
    }

    private static readonly CurveOptions Parametric = new() { ControlPoints = 9, Error = ErrorKind.Parametric };

    public static MatrixTheoryData<Vary, string, int> Searches =>
        new([Vary.Knots, Vary.Weights, Vary.Both], ["pinned", "free", "closed", "y-of-x", "weighted 3-D"], [2, 3, 4]);

    [Theory]
    [MemberData(nameof(Searches))]
    public void Analytic_Jacobians_agree_with_differences(Vary vary, string kind, int degree)
    {
        var random = new Rng(5);
        PointSet points = CurveShapes.Generate(kind == "closed" ? "rocker" : "wave", 120);
        if (kind == "weighted 3-D")
        {
            points = new PointSet(
                points.Select(point => point with { Z = point.X * point.Y }),
                weights: points.Select(_ => random.Uniform(0.5, 2))
            );
        }
        var problem = new CurveProblem(
            points,
            Parametric with
            {
                Vary = vary,
                Degree = degree,
                FreeEnds = kind == "free",
                Closed = kind == "closed",
                YOfX = kind == "y-of-x",
            }
        );
        double[] x = [.. problem.Start!.Select(value => value + random.Uniform(-0.04, 0.04))];
        random.Shuffle(x.AsSpan(0, problem.Task.Variables.KnotCount));

        int m = problem.ResidualCount;
        var jacobian = new double[m * x.Length];
        var above = new double[m];
        var below = new double[m];
        problem.Jacobian(x, jacobian);
        for (int j = 0; j < x.Length; j++)
        {
            problem.Evaluate([.. x[..j], x[j] + 1e-6, .. x[(j + 1)..]], above);
            problem.Evaluate([.. x[..j], x[j] - 1e-6, .. x[(j + 1)..]], below);
            for (int i = 0; i < m; i++)
                Assert.Equal((above[i] - below[i]) / 2e-6, jacobian[(j * m) + i], 1e-6);
        }
    }

    [Theory]
    [InlineData(Vary.Both, false)]
    [InlineData(Vary.Both, true)]
    [InlineData(Vary.Parameters, false)]
    public void Every_vector_within_bounds_is_a_valid_curve(Vary vary, bool closed)
    {
        var problem = new CurveProblem(
            CurveShapes.Generate("rocker", 60),
            Parametric with
            {
                Vary = vary,
                ControlPoints = 14,
                Closed = closed,
            }
        );
        var random = new Rng(1);
        for (int trial = 0; trial < 300; trial++)
        {
            // Many values sit on a bound, so knots coincide with each other and with the ends.
            double overshoot = trial / 30.0;
            var x = new double[problem.Dimension];
            for (int i = 0; i < x.Length; i++)
                x[i] = problem.Bounds.Clamp(i, random.Uniform(-overshoot, 1 + overshoot));
            Assert.True(double.IsFinite(problem.Evaluate(x)));
            Assert.Equal(14, problem.CurveAt(x).ControlPoints.Count);
        }
    }

    [Theory]
    [InlineData(ErrorKind.Parametric, 2)]
    [InlineData(ErrorKind.Closest, 2)]
    [InlineData(ErrorKind.Parametric, 4)]
    public void The_objective_is_the_power_mean_of_distances_in_the_datas_units(ErrorKind error, double power)
    {
        var points = new PointSet(
            CurveShapes.Generate("line-semicircle", 80).Select(point => (250 * point) + new Point(1000, 0))
        );
        var problem = new CurveProblem(points, Parametric with { Error = error, Power = power });
        NurbsCurve curve = problem.CurveAt([.. problem.Start!]);
        IEnumerable<double> distances = points.Select(
            (point, i) =>
                error == ErrorKind.Closest
                    ? curve.ClosestTo(point).Distance
                    : curve.PointAt(problem.Task.Data.Parameters[i]).DistanceTo(point)
        );
        Assert.Equal(
            Math.Pow(distances.Average(distance => Math.Pow(distance, power)), 1 / power),
            problem.Evaluate([.. problem.Start!]),
            1e-9
        );
    }

    [Fact]
    public void Options_that_do_not_suit_the_points_are_refused()
    {
        PointSet points = CurveShapes.Generate("wave", 8);
        Expect.Refusal(() => new CurveProblem(points, Parametric), "9 control points", "8 distinct points");
        Expect.Refusal(() => new CurveProblem(points, new CurveOptions { ControlPoints = 3 }), "at least 4");
        Expect.Refusal(
            () => new CurveProblem(points, new CurveOptions { ControlPoints = 5, Tolerance = 0.1 }),
            "not both"
        );
        Expect.Refusal(() => new CurveProblem(points, new CurveOptions { Degree = 0 }), "degree must be from 1");
        Expect.Refusal(() => new CurveProblem(points, new CurveOptions { Closed = true, YOfX = true }), "exclude");
        Expect.Refusal(
            () => new CurveProblem(new PointSet(Enumerable.Repeat(new Point(1, 2), 20)), Parametric),
            "all the points are the same"
        );
    }
}
