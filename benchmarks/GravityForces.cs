using System.Runtime.InteropServices;

namespace Metaheur.Benchmarks;

/// <summary>The pull of 50 agents on one, random numbers included, against the same formula as a scalar loop.</summary>
public class GravityForces
{
    private const int Agents = 50;

    private readonly Rng random = new(1);
    private readonly int[] attractors = [.. Enumerable.Range(0, Agents)];
    private readonly double[] masses = [.. Enumerable.Repeat(1.0 / Agents, Agents)];
    private double[][] x = [];
    private double[] acceleration = [];
    private Double4[] positions = [],
        noise = [],
        pull = [];

    [Params(10, 30)]
    public int Variables { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        int blocks = (Variables + 3) / 4;
        (x, acceleration) = (
            [.. attractors.Select(_ => Enumerable.Range(0, Variables).Select(_ => random.NextDouble()).ToArray())],
            new double[Variables]
        );
        (positions, noise, pull) = (
            new Double4[Agents * blocks],
            new Double4[(Agents + 2) * blocks],
            new Double4[blocks]
        );
        for (int i = 0; i < Agents; i++)
            x[i].CopyTo(MemoryMarshal.Cast<Double4, double>(positions.AsSpan(i * blocks)));
    }

    [Benchmark(Baseline = true)]
    public void Scalar()
    {
        Array.Clear(acceleration);
        foreach (int j in attractors)
        {
            double[] own = x[0],
                other = x[j];
            double squares = 0;
            for (int d = 0; d < own.Length; d++)
                squares += (other[d] - own[d]) * (other[d] - own[d]);
            double strength = masses[j] / (Math.Sqrt(squares) + 1e-16);
            for (int d = 0; d < own.Length; d++)
                acceleration[d] += random.NextDouble() * strength * (other[d] - own[d]);
        }
    }

    [Benchmark]
    public void Vectorised()
    {
        random.FillCoarsely(MemoryMarshal.Cast<Double4, double>(noise.AsSpan()));
        GravitationalSearch.Attract(positions, 0, attractors, masses, noise, pull);
    }
}
