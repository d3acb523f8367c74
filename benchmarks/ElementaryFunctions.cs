namespace Metaheur.Benchmarks;

/// <summary>One call of our elementary functions beside the platform's, on arguments from 0 to 20.</summary>
public class ElementaryFunctions
{
    /// <summary>So many that the processor cannot learn their branches.</summary>
    private const int Calls = 4096;

    private static readonly Dictionary<string, (Func<double, double> Platform, Func<double, double> Ours)> Pairs = new()
    {
        ["exp"] = (x => Math.Exp(x), x => Portable.Exp(x)),
        ["log"] = (x => Math.Log(x), x => Portable.Log(x)),
        ["sin"] = (x => Math.Sin(x), x => Portable.Sin(x)),
        ["cospi"] = (x => double.CosPi(x), x => Portable.CosPi(x)),
        ["pow 2"] = (x => Math.Pow(x, 2), x => Portable.Pow(x, 2)),
        ["pow 0.3"] = (x => Math.Pow(x, 0.3), x => Portable.Pow(x, 0.3)),
        ["atan2"] = (x => Math.Atan2(x, 7), x => Portable.Atan2(x, 7)),
        ["hypot"] = (x => double.Hypot(x, 7), x => Portable.Hypot(x, 7)),
    };

    private readonly double[] arguments = new double[Calls];

    public static IEnumerable<string> Names => Pairs.Keys;

    [ParamsSource(nameof(Names))]
    public string Function { get; set; } = "";

    [GlobalSetup]
    public void Prepare()
    {
        new Rng(1).Fill(arguments);
        Vectors.Scale(arguments, 20);
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Calls)]
    public double Platform() => arguments.Sum(Pairs[Function].Platform);

    [Benchmark(OperationsPerInvoke = Calls)]
    public double Ours() => arguments.Sum(Pairs[Function].Ours);
}
