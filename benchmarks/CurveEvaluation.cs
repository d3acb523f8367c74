namespace Metaheur.Benchmarks;

/// <summary>One evaluation of a curve problem, at a different random vector each time.</summary>
public class CurveEvaluation
{
    /// <summary>A power of two, so that cycling through the vectors costs next to nothing.</summary>
    private const int VectorCount = 64;

    private readonly Dictionary<Vary, (CurveProblem Problem, double[][] Vectors)> cases = [];
    private CurveLeastSquares solver = null!;
    private double[][] knots = [];
    private uint calls;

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
        int controlPoints = size[1];
        int degree = size[2];
        PointSet points = LoopingCurve(count: size[0], dimension: size[3]);

        var random = new Rng(1);
        foreach (Vary vary in new[] { Vary.Knots, Vary.Weights, Vary.Both })
        {
            var options = new CurveOptions
            {
                ControlPoints = controlPoints,
                Degree = degree,
                Vary = vary,
                Parameters = Parameterization.Uniform,
                Error = ErrorKind.Parametric,
            };
            var problem = new CurveProblem(points, options);
            cases[vary] = (problem, RandomVectors(problem.Dimension, random));
        }

        solver = cases[Vary.Knots].Problem.Task.NewSolver();
        knots = Array.ConvertAll(cases[Vary.Knots].Vectors, x => KnotVector.Around([.. x.Order()], degree));
    }

    [Benchmark]
    public double Knots() => Evaluate(Vary.Knots);

    /// <summary>What a knot evaluation falls back to, and what the rational ones are built on.</summary>
    [Benchmark(Baseline = true)]
    public double KnotsPointByPoint() => solver.Solve(knots[NextIndex()]);

    [Benchmark]
    public double Weights() => Evaluate(Vary.Weights);

    [Benchmark]
    public double KnotsAndWeights() => Evaluate(Vary.Both);

    private static PointSet LoopingCurve(int count, int dimension)
    {
        Point Lift(Point point) => point with { Z = dimension == 3 ? point.X * point.Y : 0 };
        return new PointSet(CurveShapes.Generate("looping", count).Select(Lift));
    }

    private static double[][] RandomVectors(int dimension, Rng random)
    {
        double[][] vectors = JaggedArray.Zeros(VectorCount, dimension);
        foreach (double[] vector in vectors)
        {
            for (int d = 0; d < dimension; d++)
                vector[d] = random.Uniform(0.01, 0.99);
        }
        return vectors;
    }

    private double Evaluate(Vary vary)
    {
        var (problem, vectors) = cases[vary];
        return problem.Evaluate(vectors[NextIndex()]);
    }

    private uint NextIndex()
    {
        calls++;
        return calls % VectorCount;
    }
}
