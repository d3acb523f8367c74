using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Metaheur.Optimizers;

/// <summary>
/// The tuned form of <see cref="PlainGravityField"/>, which is the one to read first. Positions are stored in blocks
/// of four coordinates, padded with zeros. Attractors are taken in groups of four, which share one square root and one
/// division. An agent's pull on itself is zero, so it need not be skipped, and it can fill a last group of fewer.
/// </summary>
internal sealed class GravityField
{
    /// <summary>The random factors for one group of attractors and one block of coordinates.</summary>
    private const int FactorsPerQuad = Lanes.Count * Lanes.Count;

    private readonly double[] unitLengths;
    private readonly int blocksPerAgent;
    private readonly Double4[] positions;
    private readonly Double4[] pull;

    /// <summary>Ordered by group, then block, then attractor within the group, then coordinate.</summary>
    private readonly double[] randomFactors;

    /// <param name="agents">The size of the population.</param>
    /// <param name="unitLengths">For each variable, the distance along it that counts as 1.</param>
    public GravityField(int agents, double[] unitLengths)
    {
        this.unitLengths = unitLengths;
        blocksPerAgent = FoursIn(unitLengths.Length);
        positions = new Double4[agents * blocksPerAgent];
        pull = new Double4[blocksPerAgent];
        randomFactors = new double[FoursIn(agents) * blocksPerAgent * FactorsPerQuad];
    }

    /// <summary>Copies the agents' positions, in unit lengths.</summary>
    public void Place(double[][] x)
    {
        double[] units = unitLengths;
        for (int i = 0; i < x.Length; i++)
        {
            double[] given = x[i];
            Span<double> stored = Coordinates(positions.AsSpan(i * blocksPerAgent, blocksPerAgent));
            for (int d = 0; d < units.Length; d++)
                stored[d] = given[d] / units[d];
        }
    }

    /// <summary>The force on an agent without the factors G and Mᵢ. It is valid until the next call.</summary>
    public ReadOnlySpan<double> PullOn(int agent, ReadOnlySpan<int> kbest, double[] masses, Rng random)
    {
        Span<double> factors = randomFactors.AsSpan(0, FoursIn(kbest.Length) * blocksPerAgent * FactorsPerQuad);
        random.FillCoarsely(factors);
        Sum(positions, agent, kbest, masses, MemoryMarshal.Cast<double, Quad>(factors), pull);
        return Coordinates(pull)[..unitLengths.Length];
    }

    /// <summary>The factor that the last <see cref="PullOn"/> drew for a place in Kbest and a coordinate.</summary>
    public double RandomFactor(int rank, int coordinate)
    {
        var (group, member) = Math.DivRem(rank, Lanes.Count);
        var (block, lane) = Math.DivRem(coordinate, Lanes.Count);
        int quad = (group * blocksPerAgent) + block;
        return randomFactors[(quad * FactorsPerQuad) + (member * Lanes.Count) + lane];
    }

    private static void Sum(
        ReadOnlySpan<Double4> positions,
        int agent,
        ReadOnlySpan<int> kbest,
        double[] masses,
        ReadOnlySpan<Quad> factors,
        Span<Double4> pull
    )
    {
        int blocks = pull.Length;
        ReadOnlySpan<Double4> own = positions.Slice(agent * blocks, blocks);
        pull.Clear();
        for (int rank = 0; rank < kbest.Length; rank += Lanes.Count)
        {
            int first = kbest[rank];
            int second = rank + 1 < kbest.Length ? kbest[rank + 1] : agent;
            int third = rank + 2 < kbest.Length ? kbest[rank + 2] : agent;
            int fourth = rank + 3 < kbest.Length ? kbest[rank + 3] : agent;

            // Slicing to the length of own lets the compiler drop the bounds checks in the loops below.
            ReadOnlySpan<Double4> a = positions.Slice(first * blocks, own.Length);
            ReadOnlySpan<Double4> b = positions.Slice(second * blocks, own.Length);
            ReadOnlySpan<Double4> c = positions.Slice(third * blocks, own.Length);
            ReadOnlySpan<Double4> d = positions.Slice(fourth * blocks, own.Length);

            Quad squares = default;
            for (int block = 0; block < own.Length; block++)
            {
                Quad offsets = Offsets(a[block], b[block], c[block], d[block], own[block]);
                squares += offsets * offsets;
            }

            Double4 distances = Vector256.Sqrt(Lanes.Totals(squares.A, squares.B, squares.C, squares.D));
            Double4 groupMasses = Vector256.Create(masses[first], masses[second], masses[third], masses[fourth]);
            Quad strengths = Broadcast(groupMasses / (distances + Lanes.All(PlainGravityField.Epsilon)));

            ReadOnlySpan<Quad> rand = factors[..own.Length];
            factors = factors[own.Length..];
            for (int block = 0; block < own.Length; block++)
            {
                Quad offsets = Offsets(a[block], b[block], c[block], d[block], own[block]);
                pull[block] += (offsets * rand[block]).Dot(strengths);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Quad Offsets(Double4 a, Double4 b, Double4 c, Double4 d, Double4 from) =>
        new(a - from, b - from, c - from, d - from);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Quad Broadcast(Double4 values) =>
        new(Lanes.All(values[0]), Lanes.All(values[1]), Lanes.All(values[2]), Lanes.All(values[3]));

    private static int FoursIn(int count) => (count + Lanes.Count - 1) / Lanes.Count;

    private static Span<double> Coordinates(Span<Double4> blocks) => MemoryMarshal.Cast<Double4, double>(blocks);
}
