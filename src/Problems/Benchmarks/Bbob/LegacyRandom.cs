namespace Metaheur.Problems;

/// <summary>The generator that defines COCO's instances: Park and Miller's, with the shuffle of Bays and Durham.</summary>
internal static class LegacyRandom
{
    private const long Modulus = int.MaxValue;

    public static double[] Uniform(int count, long seed)
    {
        long Next() => seed = 16807 * seed % Modulus;
        long[] table = [.. Enumerable.Range(0, 40).Select(_ => Next()).Reverse().Take(32)];
        var values = new double[count];
        long drawn = table[0];
        for (int i = 0; i < count; i++)
        {
            long slot = drawn / 67108865;
            (drawn, table[slot]) = (table[slot], Next());
            values[i] = (double)drawn / Modulus;
        }

        return values;
    }

    public static double[] Normal(int count, long seed)
    {
        double[] uniform = Uniform(2 * count, seed);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => Math.Sqrt(-2 * Math.Log(uniform[i])) * Math.Cos(2 * Math.PI * uniform[count + i])),
        ];
    }

    public static int[] Permutation(int count, long seed) =>
        [.. Uniform(count, seed).Index().OrderBy(pair => pair.Item).Select(pair => pair.Index)];

    /// <summary>The columns of a random orthogonal matrix.</summary>
    public static double[][] Rotation(int size, long seed)
    {
        double[][] columns = [.. Normal(size * size, seed).Chunk(size)];
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < i; j++)
                Vectors.AddScaled(columns[i], -Vectors.Dot(columns[i], columns[j]), columns[j]);
            Vectors.Scale(columns[i], 1 / Vectors.Norm(columns[i]));
        }

        return columns;
    }
}
