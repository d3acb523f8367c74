using CsCheck;

namespace Metaheur.Geometry.Tests;

public class CurveLeastSquaresTests
{
    public static MatrixTheoryData<int, string> DegreesAndEnds => new([1, 2, 3, 4, 6], ["free", "pinned", "closed"]);

    /// <summary>Degree 3 takes the cubic kernel, and the others the one for any degree.</summary>
    [Theory]
    [MemberData(nameof(DegreesAndEnds))]
    public void The_kernels_agree_with_the_reference(int degree, string kind) =>
        Fits(degree, kind)
            .Holds(
                fit =>
                {
                    CurveLeastSquares solver = fit.NewSolver();
                    double sum = solver.Solve(fit.Knots, fit.Weights);

                    var (control, expectedSum) = fit.SolveByReference();
                    Assert.Equal(expectedSum, sum, 1e-9 * sum);
                    Near.SameControl(control, solver.ToSpline().Control[..solver.Unknowns], 1e-7);
                },
                count: 15
            );

    [Theory]
    [InlineData("free")]
    [InlineData("pinned")]
    [InlineData("start")]
    [InlineData("end")]
    public void The_moment_solver_agrees_with_the_reference(string kind) =>
        Fits(3, kind)
            .Select(fit => fit with { Weights = null })
            .Holds(
                fit =>
                {
                    double expected = fit.SolveByReference().SumOfSquares;
                    double? found = fit.SumFromMoments();
                    Assert.NotNull(found);
                    Assert.Equal(expected, found.Value, 1e-9 * expected);
                },
                count: 30
            );

    [Fact]
    public void The_moment_solver_declines_a_fit_that_the_data_do_not_determine()
    {
        double[] parameters = [.. Cases.Steps(100).Where(u => u is <= 0.2 or >= 0.8)];
        Assert.Null(OfSine(parameters, interior: [.. Cases.Steps(20).Skip(1).SkipLast(1)]).SumFromMoments());
    }

    [Theory]
    [InlineData(2, "free")]
    [InlineData(3, "pinned")]
    [InlineData(3, "closed")]
    public void Residual_derivatives_agree_with_differences_of_the_reference(int degree, string kind) =>
        Fits(degree, kind)
            .Where(fit => fit.Weights is not null && fit.Knots.Length > 2 * (degree + 1))
            .Holds(
                fit =>
                {
                    CurveLeastSquares solver = fit.NewSolver();
                    solver.Solve(fit.Knots, fit.Weights);
                    var derivatives = new ResidualDerivatives(solver, degree, fit.Points, fit.PointWeights);
                    var found = new Double4[fit.Points.Length];

                    derivatives.ForKnot(degree + 1, found);
                    AssertSlopes(fit.WithFirstKnotMoved, found);
                    derivatives.ForWeight(0, found);
                    AssertSlopes(fit.WithFirstWeightMoved, found);
                },
                count: 5
            );

    [Fact]
    public void Spans_without_data_are_bridged_near_the_data()
    {
        double[] parameters = [.. Cases.Steps(100).Where(u => u is <= 0.2 or >= 0.8)];
        Fit fit = OfSine(parameters, interior: [.. Cases.Steps(20).Skip(1).SkipLast(1)]);
        CurveLeastSquares solver = fit.NewSolver();
        Assert.InRange(solver.Solve(fit.Knots), 0, 1e-8);
        Spline spline = solver.ToSpline();
        Assert.All(Cases.Steps(100), u => Near.Equal(Sine(u), spline.PointAt(u), 0.3));
    }

    [Fact]
    public void A_warm_solve_allocates_nothing()
    {
        Fit fit = OfSine([.. Cases.Steps(200)], interior: [0.3, 0.5, 0.6]);
        double[] weights = [1, 2, 1, 0.5, 1, 1, 1];
        CurveLeastSquares solver = fit.NewSolver();
        solver.Solve(fit.Knots, weights);
        long before = GC.GetAllocatedBytesForCurrentThread();
        solver.Solve(fit.Knots, weights);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private static void AssertSlopes(Func<double, Fit> moved, Double4[] slopes)
    {
        const double Step = 1e-6;
        Double4[] ahead = moved(Step).ResidualsByReference();
        Double4[] behind = moved(-Step).ResidualsByReference();
        for (int i = 0; i < slopes.Length; i++)
            Near.Equal((ahead[i] - behind[i]) / (2 * Step), slopes[i], 1e-6);
    }

    private static Double4 Sine(double u) => new Point(u, Math.Sin(3 * u)).Lanes;

    private static Fit OfSine(double[] parameters, double[] interior) =>
        new(
            Degree: 3,
            KnotVector.Around(interior, 3),
            Weights: null,
            CurveEnds.Free,
            Dimension: 2,
            Array.ConvertAll(parameters, Sine),
            Array.ConvertAll(parameters, _ => 1.0),
            parameters
        );

    /// <summary>
    /// Random points, whose number leaves every remainder of four, with polynomial and rational fits.
    /// </summary>
    private static Gen<Fit> Fits(int degree, string kind) =>
        from interior in Gen.Int[kind == "closed" ? 2 : 0, 6].SelectMany(Cases.Interior)
        from dimension in Gen.Int[2, 3]
        from count in Gen.Int[150, 157]
        from points in Cases.Points(dimension).Select(point => point.Lanes).Array[count]
        from pointWeights in Cases.Between(0.5, 1.5).Array[count]
        from rational in Gen.Bool
        let controlCount = interior.Length + degree + 1
        let ends = Ends(kind, points)
        from weights in Cases.Between(0.3, 3).Array[ends.Periodic ? controlCount - degree : controlCount]
        select new Fit(
            degree,
            KnotVector.Around(interior, degree, ends.Periodic),
            rational ? [.. Enumerable.Range(0, controlCount).Select(i => weights[i % weights.Length])] : null,
            ends,
            dimension,
            points,
            pointWeights,
            [.. Cases.Steps(count - 1)]
        );

    private static CurveEnds Ends(string kind, Double4[] points) =>
        kind switch
        {
            "free" => CurveEnds.Free,
            "closed" => CurveEnds.Closed,
            "start" => new CurveEnds(Start: points[0]),
            "end" => new CurveEnds(End: points[^1]),
            _ => new CurveEnds(points[0], points[^1]),
        };

    private sealed record Fit(
        int Degree,
        double[] Knots,
        double[]? Weights,
        CurveEnds Ends,
        int Dimension,
        Double4[] Points,
        double[] PointWeights,
        double[] Parameters
    )
    {
        private int ControlCount => Knots.Length - Degree - 1;

        private int Unknowns => Ends.Periodic ? ControlCount - Degree : ControlCount;

        public CurveLeastSquares NewSolver()
        {
            var solver = new CurveLeastSquares(new SampleColumns(Points, Dimension, PointWeights), Degree, Ends);
            Parameters.CopyTo(solver.Parameters);
            return solver;
        }

        public double? SumFromMoments()
        {
            var table = new MomentTable(Points, Parameters, PointWeights, spans: ControlCount - Degree);
            return new MomentSolver(table, Ends, ControlCount).SumOfSquares(Knots);
        }

        public (Double4[] Control, double SumOfSquares) SolveByReference()
        {
            var basis = Reference.CurveBasis(Knots, Degree, Parameters, Weights, Ends.Periodic);
            return Reference.Fit(basis, Points, PointWeights, Ends);
        }

        public Double4[] ResidualsByReference()
        {
            Double4[] distinct = SolveByReference().Control;
            var control = new Double4[ControlCount];
            for (int i = 0; i < control.Length; i++)
                control[i] = distinct[i % Unknowns].Homogeneous(Weights?[i] ?? 1);
            var spline = new Spline(Degree, Knots, control, Ends.Periodic);
            return [.. Points.Select((point, i) => point - spline.PointAt(Parameters[i]))];
        }

        public Fit WithFirstKnotMoved(double step)
        {
            double[] interior = [.. KnotVector.Interior(Knots, Degree)];
            interior[0] += step;
            return this with { Knots = KnotVector.Around(interior, Degree, Ends.Periodic) };
        }

        public Fit WithFirstWeightMoved(double step)
        {
            double[] weights = [.. Weights!];
            for (int i = 0; i < weights.Length; i += Unknowns)
                weights[i] += step;
            return this with { Weights = weights };
        }
    }
}
