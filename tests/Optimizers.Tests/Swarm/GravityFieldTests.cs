namespace Metaheur.Optimizers.Tests;

public class GravityFieldTests
{
    private const int Agents = 9;

    [Fact]
    public void The_plain_force_is_the_papers_on_a_worked_example()
    {
        // From the origin, agent 1 lies 5 away in the direction (0.6, 0.8), and agent 2 lies 2 away straight down.
        // Agent 3 is not among Kbest.
        double[][] x =
        [
            [0, 0],
            [3, 4],
            [0, -2],
            [7, 7],
        ];
        double[] masses = [0.15, 0.5, 0.25, 0.1];
        double[] pull = PlainGravityField.PullOn(x, 0, [1, 2, 0], masses, (rank, _) => rank == 0 ? 0.5 : 0.1);

        Assert.Equal(0.5 * 0.5 * 0.6, pull[0], 1e-15);
        Assert.Equal((0.5 * 0.5 * 0.8) - (0.1 * 0.25), pull[1], 1e-15);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(8)]
    [InlineData(11)]
    [InlineData(30)]
    public void The_tuned_force_is_the_plain_one_for_every_size_of_kbest(int dimension)
    {
        var random = new Rng((ulong)dimension);
        double[][] x = random.Rows(Agents, dimension, -100, 100);
        x[5] = x[2]; // Coincident agents.
        double[] masses = random.Row(Agents, 0, 1);
        double[] units = random.Row(dimension, 0.1, 10);
        double[][] inUnits = Array.ConvertAll(x, position => position.Select((value, d) => value / units[d]).ToArray());
        int[] ranking = [.. Enumerable.Range(0, Agents)];
        random.Shuffle(ranking.AsSpan());

        var field = new GravityField(Agents, units);
        field.Place(x);
        for (int size = Agents; size >= 1; size--)
        {
            int[] kbest = ranking[..size];
            for (int agent = 0; agent < Agents; agent++)
            {
                double[] tuned = field.PullOn(agent, kbest, masses, random).ToArray();
                double[] plain = PlainGravityField.PullOn(inUnits, agent, kbest, masses, field.RandomFactor);
                Assert.Equal(plain, tuned, (a, b) => Math.Abs(a - b) <= 1e-14);
            }
        }
    }

    [Fact]
    public void Coincident_agents_do_not_pull_each_other()
    {
        double[] position = [1, 2, 3];
        var field = new GravityField(3, [1, 1, 1]);
        field.Place([position, position, position]);
        Assert.Equal([0, 0, 0], field.PullOn(0, [0, 1, 2], [0.2, 0.3, 0.5], new Rng(1)).ToArray());
    }

    [Fact]
    public void Each_attractor_and_coordinate_gets_a_uniform_factor_of_its_own()
    {
        const int Dimension = 7;
        const int Pulls = 200;
        var random = new Rng(1);
        var field = new GravityField(Agents, random.Row(Dimension, 1, 2));
        int[] kbest = [.. Enumerable.Range(0, Agents)];
        var factors = new List<double>();
        for (int pull = 0; pull < Pulls; pull++)
        {
            field.PullOn(0, kbest, new double[Agents], random);
            foreach (int rank in kbest)
                factors.AddRange(Enumerable.Range(0, Dimension).Select(d => field.RandomFactor(rank, d)));
        }

        Assert.All(factors, factor => Assert.True(factor is >= 0 and < 1));
        Assert.Equal(0.5, factors.Average(), 0.01);

        // Of this many draws from 2¹⁶ values, about 91% are distinct.
        Assert.InRange((double)factors.Distinct().Count() / factors.Count, 0.9, 0.92);
    }
}
