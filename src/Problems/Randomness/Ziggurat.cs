using System.Collections.Immutable;
using System.Runtime.CompilerServices;

namespace Metaheur.Problems;

/// <summary>Normal numbers from 256 layers of equal area (Marsaglia and Tsang's ziggurat method).</summary>
internal static class Ziggurat
{
    private const int Layers = 256;
    private const double TailStart = 3.6541528853610088,
        LayerArea = 0.00492867323399;

    /// <summary>The half-width of each layer, from the base, which includes the tail, up to zero.</summary>
    private static readonly ImmutableArray<double> Edges = BuildEdges();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Draw(Rng random)
    {
        ulong bits = random.NextBits();
        int layer = (int)(bits % Layers);
        double x = ((long)bits >> 11) * (1.0 / (1L << 52)) * Edges[layer];
        return Math.Abs(x) < Edges[layer + 1] ? x : DrawAtEdge(random, layer, x);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double DrawAtEdge(Rng random, int layer, double x)
    {
        if (layer > 0)
            return random.Uniform(Density(Edges[layer]), Density(Edges[layer + 1])) < Density(x) ? x : Draw(random);
        while (true)
        {
            double beyond = -Math.Log(1 - random.NextDouble()) / TailStart;
            if (-2 * Math.Log(1 - random.NextDouble()) > beyond * beyond)
                return Math.CopySign(TailStart + beyond, x);
        }
    }

    private static double Density(double x) => Math.Exp(-0.5 * x * x);

    private static ImmutableArray<double> BuildEdges()
    {
        var edges = new double[Layers + 1];
        (edges[0], edges[1]) = (LayerArea / Density(TailStart), TailStart);
        for (int i = 2; i < Layers; i++)
            edges[i] = Math.Sqrt(-2 * Math.Log((LayerArea / edges[i - 1]) + Density(edges[i - 1])));
        return [.. edges];
    }
}
