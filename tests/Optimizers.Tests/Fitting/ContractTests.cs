using static Metaheur.Optimizers.Tests.Outlines;

namespace Metaheur.Optimizers.Tests;

/// <summary>The contract for fitting methods, through its public members alone.</summary>
public class ContractTests
{
    private static PointSet Sinc => SurfaceShapes.Generate("sinc", 144);

    public static TheoryData<string> Kinds => ["open", "closed", "function", "tangent"];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_curve_submitted_by_its_own_parts_is_the_same_curve(string kind)
    {
        CurveOptions options = kind switch
        {
            "closed" => new() { Closed = true },
            "function" => new() { YOfX = true },
            "tangent" => new() { StartTangent = new Point(1, 1), EndTangent = new Point(1, 0) },
            _ => new(),
        };
        double[] weights = [.. new[] { 1, 2, 0.5, 1, 3, 1, 2, 1 }.Take(options.Closed ? 5 : 8)];
        CurveFit fit = Fit(
            Of(60, options.Closed ? Circle : Wave),
            options with
            {
                ControlPoints = 8,
                Rational = true,
            },
            search =>
            {
                CurveDraft solved = search.Solve([0.7, 0.2, 0.4, 0.5], weights);
                CurveDraft again = search.Submit(solved.Knots(), solved.ControlPoints(), solved.Weights());
                Assert.Equal([0.2, 0.4, 0.5, 0.7], again.Knots());
                Assert.Equal(weights, again.Weights());
                Assert.Equal(solved.Error, again.Error, 1e-12);
                Assert.Equal(again.Error * search.Scale, again.Value);
            }
        );
        Assert.Equal(2, fit.Evaluations);
    }

    [Fact]
    public void A_surface_submitted_by_its_own_parts_is_the_same_surface()
    {
        double value = 0;
        SurfaceFit fit = Fit(new SurfaceOptions { ControlPoints = new GridSize(6, 5) }, search =>
        {
            SurfaceDraft solved = search.Solve([0.3, 0.6], [0.5]);
            SurfaceDraft corrected = search.Solve([0.3, 0.6], [0.5], parameters: search.Project(solved));
            Assert.True(corrected.Error < solved.Error);
            Point[] net = corrected.ControlPoints();
            value = search.Submit([0.3, 0.6], [0.5], net, parameters: search.Project(corrected)).Value;
        });
        Assert.Equal(value, fit.RmsError, 1e-9);
        Assert.Equal((6, 5), (fit.Surface.CountU, fit.Surface.CountV));
    }

    [Fact]
    public void Gauss_Newton_on_a_linearisation_finds_a_hidden_knot()
    {
        Point[] control = [new(0, 0), new(1, 2), new(2, -1), new(3, 3), new(4, 0)];
        var source = new NurbsCurve(3, [0, 0, 0, 0, 0.37, 1, 1, 1, 1], control);
        var options = new CurveOptions
        {
            ControlPoints = 5,
            Parameters = Parameterization.Uniform,
            Error = ErrorKind.Parametric,
        };
        CurveFit fit = Fit(Of(50, source.PointAt), options, search =>
        {
            CurveDraft draft = search.Solve([0.45]);
            for (int step = 0; step < 6; step++)
                draft = search.Solve([draft.Knots()[0] + NewtonStep(search.Linearize(draft)!, 0)]);
        });
        Assert.Equal(0.37, fit.Curve.Knots[4], 1e-9);
    }

    [Fact]
    public void A_surfaces_linearisation_predicts_each_knots_and_weights_effect()
    {
        var options = new SurfaceOptions
        {
            ControlPoints = new GridSize(5, 5),
            Rational = true,
            Error = ErrorKind.Parametric,
        };
        Fit(options, search =>
        {
            const double Step = 1e-5;
            double[] weights = [.. Enumerable.Range(0, 25).Select(i => 1 + (i % 3 / 4.0))];
            SurfaceDraft draft = search.Solve([0.3], [0.6], weights);
            Linearization model = search.Linearize(draft)!;
            double[] heavier = [.. weights.Select((weight, i) => i == 7 ? weight + Step : weight)];
            double SlopeOfSquares(SurfaceDraft moved) => (Squares(moved) - Squares(draft)) / Step;
            double Predicted(int column) => 2 * Dot(model.Columns[column], model.Residuals);

            Assert.Equal(27, model.Columns.Length);
            Assert.Equal(1, Predicted(0) / SlopeOfSquares(search.Solve([0.3 + Step], [0.6], weights)), 1e-2);
            Assert.Equal(1, Predicted(1) / SlopeOfSquares(search.Solve([0.3], [0.6 + Step], weights)), 1e-2);
            Assert.Equal(1, Predicted(2 + 7) / SlopeOfSquares(search.Solve([0.3], [0.6], heavier)), 1e-2);
        });
    }

    [Fact]
    public void Sizes_grow_until_the_tolerance_is_met_and_no_further()
    {
        List<(int Size, bool Meets)> tried = [];
        CurveFit fit = Fit(Of(80, Wave), new() { Tolerance = 1e-3 }, search =>
        {
            foreach (int size in search.Sizes())
            {
                tried.Add((size, search.Solve(search.InitialKnots(size)).Error <= search.Tolerance));

                // A worse curve of the same size does not call for a larger one.
                search.Solve(search.InitialKnots(size).Select(knot => knot / 100));
            }
        });
        Assert.Equal(Enumerable.Range(4, tried.Count), tried.Select(trial => trial.Size));
        Assert.Equal(tried[^1], Assert.Single(tried, trial => trial.Meets));
        Assert.Equal(tried[^1].Size, fit.Curve.ControlPoints.Count);
    }

    [Fact]
    public void A_later_stage_of_a_chain_sees_the_best_curve_so_far()
    {
        double seen = 0;
        var problem = new CurveProblem(Of(40, Wave), new() { ControlPoints = 7 });
        SearchResult result = new RandomSearch()
            .Then(new ScriptedCurveFit(search => seen = search.Best!.Value))
            .Solve(problem, new() { Evaluations = 40 });
        Assert.Equal(result.Value, seen);
    }

    [Fact]
    public void A_curve_that_the_fit_does_not_allow_is_refused()
    {
        static void Refuse(Action<CurveSearch> script, string cause, CurveOptions? options = null) =>
            Expect.Refusal(() => Fit(Of(30, Wave), (options ?? new()) with { ControlPoints = 5 }, script), cause);
        static Point[] Polygon(CurveSearch search) => search.Solve([0.5]).ControlPoints();

        Refuse(search => search.Solve([0.3, 0.6]), "this fit allows 5");
        Refuse(search => search.Solve([0]), "only the interior knots");
        Refuse(search => search.Solve([double.NaN]), "only the interior knots");
        Refuse(search => search.Solve([0.5, 0.5, 0.5, 0.5]), "repeated");
        Refuse(search => search.Solve([0.5], [1, 2, 1, 1, 1]), "allows no weights");
        Refuse(search => search.Solve([0.5], [1, 1]), "5 weights");
        Refuse(search => search.Solve([0.5], [1, -1, 1, 1, 1]), "positive", new() { Rational = true });
        Refuse(search => search.Solve([0.123]), "holds its knots", new() { Vary = Vary.Weights });
        Refuse(search => search.Solve([0.5], parameters: search.Parameters.Reverse()), "ascend");
        Refuse(search => search.Solve([0.5], parameters: search.Parameters.Select(u => 2 * u)), "from 0 to 1");
        Refuse(search => search.Submit([0.5], Polygon(search)[1..]), "5 distinct control points");
        Refuse(search => search.Submit([0.5], [new Point(9, 9), .. Polygon(search)[1..]]), "first point");
        Refuse(search => search.Submit([0.5], Polygon(search).Select(point => point with { Z = 1 })), "2 coordinates");
        Refuse(
            search => search.Submit([0.5], Polygon(search).Select((point, i) => i == 1 ? new Point(0, 5) : point)),
            "start tangent",
            new() { StartTangent = new Point(1, 0) }
        );
    }

    [Fact]
    public void A_surface_that_the_fit_does_not_allow_is_refused()
    {
        var sized = new SurfaceOptions { ControlPoints = new GridSize(5, 5) };
        double[] many = [.. Enumerable.Range(1, 20).Select(i => i / 21.0)];
        Expect.Refusal(() => Fit(sized, search => search.Solve([0.5], [])), "5x4", "asks for 5x5");
        Expect.Refusal(() => Fit(new SurfaceOptions(), search => search.Solve(many, many)), "can determine");
        Expect.Refusal(
            () => Fit(sized with { Vary = Vary.Weights }, search => search.Solve([0.4], [0.5])),
            "holds its knots"
        );
    }

    [Fact]
    public void A_method_that_would_never_end_is_stopped()
    {
        var ignoresTheBudget = new ScriptedCurveFit(search =>
        {
            while (true)
                search.Solve([]);
        });
        var settings = new FitSettings { Method = ignoresTheBudget, Evaluations = 5 };
        Expect.Refusal(() => CurveFitter.Fit(Of(20, Wave), null, settings), "loop on Running");

        static void NeverGrows(CurveSearch search)
        {
            CurveDraft draft = search.Solve([]);
            while (search.WantsLargerThan(draft))
                draft = search.Solve([]);
        }
        Expect.Refusal(() => Fit(Of(20, Wave), new() { Tolerance = 1e-6 }, NeverGrows), "does not grow");
    }

    [Fact]
    public void The_check_notices_randomness_from_elsewhere_in_a_shape_that_is_not_the_best()
    {
        var outside = new Rng(1);
        var careless = new ScriptedCurveFit(search =>
        {
            search.Solve(search.InitialKnots(search.LargestSize));
            search.Solve([outside.Uniform(0.3, 0.7)]);
        });
        Finding failed = Assert.Single(Conformance.Check(careless), finding => finding.Failure is not null);
        Assert.Contains("same bits", failed.Rule, StringComparison.Ordinal);
    }

    [Fact]
    public void A_method_is_refused_where_it_does_not_apply()
    {
        Expect.Refusal(() => new ScriptedCurveFit(_ => { }).Solve(Registered.Sphere(2)), "fits curves only");
        Expect.Refusal(
            () => CurveFitter.Fit(Of(9, Wave), null, new() { Method = new ScriptedSurfaceFit(_ => { }) }),
            "surfaces only"
        );
        Expect.Refusal(() => new LinearWeights().Solve(Registered.Sphere(2)), "curves and surfaces only");
    }

    private static CurveFit Fit(PointSet points, CurveOptions options, Action<CurveSearch> script) =>
        CurveFitter.Fit(points, options, new() { Method = new ScriptedCurveFit(script) });

    private static SurfaceFit Fit(SurfaceOptions options, Action<SurfaceSearch> script) =>
        SurfaceFitter.Fit(
            Sinc,
            options with
            {
                Grid = new GridSize(12, 12),
            },
            new() { Method = new ScriptedSurfaceFit(script) }
        );

    private static double Dot(IEnumerable<double> a, IEnumerable<double> b) => a.Zip(b, (x, y) => x * y).Sum();

    private static double Squares(Draft draft) => Dot(draft.Distances, draft.Distances);

    private static double NewtonStep(Linearization model, int column) =>
        -Dot(model.Columns[column], model.Residuals) / Dot(model.Columns[column], model.Columns[column]);
}
