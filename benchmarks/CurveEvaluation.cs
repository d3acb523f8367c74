namespace Metaheur.Benchmarks;

/// <summary>One evaluation of a curve problem, at a different random vector each time.</summary>
public class CurveEvaluation
{
    private readonly Dictionary<Vary, (CurveProblem Problem, double[][] Vectors)> cases = [];
    private CurveLeastSquares solver = null!;
    private double[][] knots = [];
    private int next;

    /// <summary>Points, control points, degree and dimension.</summary>
    [Params(
        "200 12 3 2",
        "1000 20 3 2",
        "10000 50 3 2",
        "100000 50 3 2",
        "10000 500 3 2",
        "1000 20 3 3",
        "1000 20 2 2",
        "1000 20 5 2"
    )]
    public string Size { get; set; } = "";

    [GlobalSetup]
    public void Prepare()
    {
        int[] size = Array.ConvertAll(Size.Split(' '), int.Parse);
        var points = new PointSet(
            CurveShapes
                .Generate("looping", size[0])
                .Select(point => point with { Z = size[3] == 3 ? point.X * point.Y : 0 })
        );
        var random = new Rng(1);
        foreach (Vary vary in new[] { Vary.Knots, Vary.Weights, Vary.Both })
        {
            var problem = new CurveProblem(
                points,
                new()
                {
                    ControlPoints = size[1],
                    Degree = size[2],
                    Vary = vary,
                    Parameters = Parameterization.Uniform,
                    Error = ErrorKind.Parametric,
                }
            );
            cases[vary] = (
                problem,
                [
                    .. Enumerable
                        .Range(0, 64)
                        .Select(_ =>
                            Enumerable.Range(0, problem.Dimension).Select(_ => random.Uniform(0.01, 0.99)).ToArray()
                        ),
                ]
            );
        }

        solver = cases[Vary.Knots].Problem.Task.NewSolver();
        knots = Array.ConvertAll(cases[Vary.Knots].Vectors, x => KnotVector.Around([.. x.Order()], size[2]));
    }

    [Benchmark]
    public double Knots() => Evaluate(Vary.Knots);

    /// <summary>What a knot evaluation falls back to, and what the rational ones are built on.</summary>
    [Benchmark(Baseline = true)]
    public double KnotsPointByPoint() => solver.Solve(knots[next++ & 63]);

    [Benchmark]
    public double Weights() => Evaluate(Vary.Weights);

    [Benchmark]
    public double KnotsAndWeights() => Evaluate(Vary.Both);

    private double Evaluate(Vary vary) => cases[vary].Problem.Evaluate(cases[vary].Vectors[next++ & 63]);
}
