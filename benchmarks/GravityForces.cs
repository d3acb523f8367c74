namespace Metaheur.Benchmarks;

/// <summary>The pull of 50 agents on one, random numbers included, against the same formula as a scalar loop.</summary>
public class GravityForces
{
    private const int Agents = 50;

    private readonly Rng random = new(1);
    private readonly int[] attractors = [.. Enumerable.Range(0, Agents)];
    private readonly double[] masses = [.. Enumerable.Repeat(1.0 / Agents, Agents)];
    private double[][] x = [];
    private double[] pull = [];
    private GravityField field = null!;

    [Params(10, 30)]
    public int Variables { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        x = JaggedArray.Zeros(Agents, Variables);
        foreach (double[] position in x)
            random.Fill(position);
        pull = new double[Variables];
        field = new GravityField(Agents, unitLengths: [.. Enumerable.Repeat(1.0, Variables)]);
        field.Place(x);
    }

    /// <summary>Not <see cref="PlainGravityField"/>, whose delegate and allocation would flatter the other.</summary>
    [Benchmark(Baseline = true)]
    public void Scalar()
    {
        Array.Clear(pull);
        double[] own = x[0];
        foreach (int j in attractors)
        {
            double[] other = x[j];
            double squares = 0;
            for (int d = 0; d < own.Length; d++)
                squares += (other[d] - own[d]) * (other[d] - own[d]);
            double strength = masses[j] / (Math.Sqrt(squares) + PlainGravityField.Epsilon);
            for (int d = 0; d < own.Length; d++)
                pull[d] += random.NextDouble() * strength * (other[d] - own[d]);
        }
    }

    [Benchmark]
    public void Vectorised() => field.PullOn(agent: 0, attractors, masses, random);
}
