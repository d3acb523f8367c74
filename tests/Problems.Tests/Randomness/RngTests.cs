using System.Numerics;

namespace Metaheur.Problems.Tests;

public class RngTests
{
    [Fact]
    public void Each_lane_is_xoshiro256_plus_plus()
    {
        // The first, fifth, ninth and thirteenth outputs of SplitMix64 from zero seed the first lane.
        ulong[] mixed = [.. Enumerable.Range(1, 16).Select(i => Mix((ulong)i * 0x9E3779B97F4A7C15))];
        Assert.Equal(0xE220A8397B1DCDAF, mixed[0]);
        ulong[] s = [mixed[0], mixed[4], mixed[8], mixed[12]];
        var random = new Rng(0);
        for (int i = 0; i < 100; i++)
        {
            ulong[] four = [.. Enumerable.Range(0, 4).Select(_ => random.NextBits())];
            Assert.Equal(BitOperations.RotateLeft(s[0] + s[3], 23) + s[0], four[0]);
            s =
            [
                s[0] ^ s[3] ^ s[1],
                s[1] ^ s[2] ^ s[0],
                s[2] ^ s[0] ^ (s[1] << 17),
                BitOperations.RotateLeft(s[3] ^ s[1], 45),
            ];
        }
    }

    [Fact]
    public void Normal_numbers_have_normal_moments_and_tails()
    {
        var random = new Rng(1);
        double[] values = [.. Enumerable.Range(0, 1_000_000).Select(_ => random.Normal())];
        Assert.Equal(0, values.Average(), 0.004);
        Assert.Equal(1, values.Average(value => value * value), 0.005);
        Assert.Equal(3, values.Average(value => Math.Pow(value, 4)), 0.04);
        Assert.InRange(values.Count(value => Math.Abs(value) > 3.8), 110, 180);
    }

    [Fact]
    public void Bulk_numbers_are_uniform_on_the_unit_interval()
    {
        var values = new double[100_003];
        new Rng(2).Fill(values);
        Assert.Equal(Enumerable.Range(0, 10), values.Select(value => (int)Math.Floor(10 * value)).Distinct().Order());
        Assert.All(values.CountBy(value => (int)(10 * value)), bin => Assert.InRange(bin.Value, 9600, 10_400));
    }

    [Fact]
    public void Bulk_numbers_are_the_bits_of_the_plain_stream()
    {
        var plain = new Rng(3);
        ulong[] bits = [.. Enumerable.Range(0, 32).Select(_ => plain.NextBits())];

        var fine = new double[32];
        new Rng(3).Fill(fine);
        Assert.Equal(bits.Select(draw => (draw >> 12) / (double)(1L << 52)), fine);

        // Four draws give sixteen numbers: first their highest quarters, and last their lowest.
        var coarse = new double[128];
        new Rng(3).FillCoarsely(coarse);
        IEnumerable<double> quarters =
            from four in bits.Chunk(4)
            from quarter in Enumerable.Range(0, 4)
            from draw in four
            select ((draw >> (48 - (16 * quarter))) & 0xFFFF) / 65536.0;
        Assert.Equal(quarters, coarse);
    }

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
