using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Metaheur.Optimizers;

/// <summary>Rashedi, Nezamabadi-pour and Saryazdi, "GSA: A Gravitational Search Algorithm" (2009).</summary>
[Named("gsa", "Gravitational search: agents attract each other in proportion to their fitness")]
public sealed record GravitationalSearch : Optimizer
{
    /// <summary>The width of [−100, 100], the range that the paper's G0 suits.</summary>
    private const double PaperWidth = 200;

    private const double Epsilon = 2.220446049250313e-16;

    [Setting("Number of agents", Min = 2, Max = 100_000)]
    public int Population { get; init; } = 20;

    [Setting("Initial gravitational constant, which is a length", Min = 0)]
    public double G0 { get; init; } = 100;

    [Setting("Measure lengths as if each variable's range were 200 wide; false takes g0 literally, as the paper does")]
    public bool ScaleToBox { get; init; } = true;

    [Setting("Rate at which gravity decays", Min = 0)]
    public double Alpha { get; init; } = 20;

    [Setting("Share of the agents that still attract at the end", Min = 0, Max = 1)]
    public double FinalKbest { get; init; } = 0.02;

    public override void Minimize(Search search)
    {
        Bounds bounds = search.Bounds;
        int n = search.Dimension,
            blocks = (n + Lanes.Count - 1) / Lanes.Count;
        double[] unit =
        [
            .. Enumerable.Range(0, n).Select(d => ScaleToBox && bounds.Width(d) > 0 ? bounds.Width(d) / PaperWidth : 1),
        ];
        double[][] x = search.StartPopulation(Population),
            velocity = [.. x.Select(_ => new double[n])];
        Double4[] positions = new Double4[Population * blocks],
            pull = new Double4[blocks],
            noise = new Double4[(Population + 3) * blocks];
        var (costs, masses, heaviest) = (new Cost[Population], new double[Population], new int[Population]);

        while (search.Running)
        {
            search.Evaluate(x, costs);
            Cost.ToFitness(costs, masses);
            Vectors.Scale(masses, 1 / masses.Sum());
            double time = search.Progress,
                gravity = G0 * Math.Exp(-Alpha * time);
            int k = Math.Max(
                1,
                (int)
                    Math.Round(
                        Population * (FinalKbest + ((1 - FinalKbest) * (1 - time))),
                        MidpointRounding.AwayFromZero
                    )
            );
            Cost.Rank(costs, heaviest.AsSpan(0, k));

            for (int i = 0; i < Population; i++)
            {
                Span<double> position = Scalars(positions.AsSpan(i * blocks, blocks));
                for (int d = 0; d < n; d++)
                    position[d] = x[i][d] / unit[d];
            }
            for (int i = 0; i < Population; i++)
            {
                search.Random.FillCoarsely(Scalars(noise.AsSpan(0, (k + 3) / 4 * 4 * blocks)));
                Attract(positions, i, heaviest.AsSpan(0, k), masses, noise, pull);
                Span<double> acceleration = Scalars(pull);
                for (int d = 0; d < n; d++)
                {
                    velocity[i][d] =
                        (search.Random.NextDouble() * velocity[i][d]) + (gravity * acceleration[d] * unit[d]);
                    x[i][d] += velocity[i][d];
                    if (!bounds.Contains(d, x[i][d]))
                        x[i][d] = search.Random.Uniform(bounds.Lower[d], bounds.Upper[d]);
                }
            }
        }
    }

    /// <summary>Σ rand · Mⱼ · (xⱼ − xᵢ) / (Rᵢⱼ + ε) over the attractors. An agent's pull on itself is zero.</summary>
    internal static void Attract(
        ReadOnlySpan<Double4> positions,
        int agent,
        ReadOnlySpan<int> attractors,
        double[] masses,
        ReadOnlySpan<Double4> noise,
        Span<Double4> pull
    )
    {
        int blocks = pull.Length,
            count = attractors.Length;
        ReadOnlySpan<Double4> own = positions.Slice(agent * blocks, blocks);
        pull.Clear();

        // Four attractors at a time share one square root and one division. A last group of fewer repeats the agent itself.
        for (int rank = 0; rank < count; rank += Lanes.Count)
        {
            int i = attractors[rank],
                j = rank + 1 < count ? attractors[rank + 1] : agent,
                k = rank + 2 < count ? attractors[rank + 2] : agent,
                l = rank + 3 < count ? attractors[rank + 3] : agent;
            ReadOnlySpan<Double4> a = positions.Slice(i * blocks, own.Length),
                b = positions.Slice(j * blocks, own.Length),
                c = positions.Slice(k * blocks, own.Length),
                d = positions.Slice(l * blocks, own.Length);
            Quad squares = default;
            for (int block = 0; block < own.Length; block++)
            {
                Quad offsets = Offsets(a[block], b[block], c[block], d[block], own[block]);
                squares += offsets * offsets;
            }

            Double4 strengths =
                Vector256.Create(masses[i], masses[j], masses[k], masses[l])
                / (Vector256.Sqrt(Lanes.Totals(squares.A, squares.B, squares.C, squares.D)) + Lanes.All(Epsilon));
            Quad strength = new(
                Lanes.All(strengths[0]),
                Lanes.All(strengths[1]),
                Lanes.All(strengths[2]),
                Lanes.All(strengths[3])
            );
            ReadOnlySpan<Quad> random = MemoryMarshal.Cast<Double4, Quad>(noise[(rank * blocks)..])[..own.Length];
            for (int block = 0; block < own.Length; block++)
                pull[block] += (Offsets(a[block], b[block], c[block], d[block], own[block]) * random[block]).Dot(
                    strength
                );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Quad Offsets(Double4 a, Double4 b, Double4 c, Double4 d, Double4 from) =>
        new(a - from, b - from, c - from, d - from);

    private static Span<double> Scalars(Span<Double4> blocks) => MemoryMarshal.Cast<Double4, double>(blocks);
}
