using System.Collections.Immutable;
using System.Runtime.CompilerServices;

namespace Metaheur.Problems;

/// <summary>
/// Normal numbers by Marsaglia and Tsang, "The Ziggurat Method for Generating Random Variables". The density is covered
/// by a stack of layers of equal area. A draw chooses a layer and a place across it. Nearly always the layer above also
/// reaches that place, which is then under the density, and is the result.
/// </summary>
internal static class Ziggurat
{
    private const int Layers = 256;

    /// <summary>
    /// Where the base layer gives way to the tail: the value for which 256 layers just reach the top.
    /// </summary>
    private const double TailStart = 3.6541528853610088;

    private const double LayerArea = 0.00492867323399;

    /// <summary>The half-width of each layer, from the base, which includes the tail, up to zero.</summary>
    private static readonly ImmutableArray<double> Edges = BuildEdges();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Draw(Rng random)
    {
        // The low 8 bits choose the layer, and the high 53 a share of its half-width on [−1, 1).
        ulong bits = random.NextBits();
        int layer = (int)(bits % Layers);
        double share = ((long)bits >> 11) * (1.0 / (1L << 52));
        double x = share * Edges[layer];
        return Math.Abs(x) < Edges[layer + 1] ? x : DrawAtEdge(random, layer, x);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double DrawAtEdge(Rng random, int layer, double x)
    {
        if (layer == 0)
            return Math.CopySign(DrawFromTail(random), x);
        double height = random.Uniform(Density(Edges[layer]), Density(Edges[layer + 1]));
        return height < Density(x) ? x : Draw(random);
    }

    /// <summary>By rejection from an exponential distribution.</summary>
    private static double DrawFromTail(Rng random)
    {
        while (true)
        {
            double beyond = Exponential(random) / TailStart;
            if (2 * Exponential(random) > beyond * beyond)
                return TailStart + beyond;
        }
    }

    private static double Exponential(Rng random) => -Portable.Log(1 - random.NextDouble());

    private static double Density(double x) => Portable.Exp(-0.5 * x * x);

    private static ImmutableArray<double> BuildEdges()
    {
        var edges = new double[Layers + 1];
        edges[0] = LayerArea / Density(TailStart);
        edges[1] = TailStart;
        for (int i = 2; i < Layers; i++)
        {
            double topOfLayerBelow = (LayerArea / edges[i - 1]) + Density(edges[i - 1]);
            edges[i] = Math.Sqrt(-2 * Portable.Log(topOfLayerBelow));
        }
        return [.. edges];
    }
}
