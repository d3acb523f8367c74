namespace Metaheur.Problems;

/// <summary>
/// The generator that defines COCO's instances: Park and Miller's, with the shuffle of Bays and Durham.
/// </summary>
internal static class LegacyRandom
{
    private const long Multiplier = 16807;
    private const long Modulus = int.MaxValue;

    /// <summary>Numbers that are thrown away before the shuffle's table is filled.</summary>
    private const int WarmUp = 8;
    private const int Slots = 32;

    /// <summary>A little more than the modulus over the slots, so that a number over this is a slot.</summary>
    private const long NumbersPerSlot = 67108865;

    public static double[] Uniform(int count, long seed)
    {
        long state = seed;
        long Next()
        {
            state = Multiplier * state % Modulus;
            return state;
        }

        for (int i = 0; i < WarmUp; i++)
            Next();
        var table = new long[Slots];
        for (int slot = Slots - 1; slot >= 0; slot--)
            table[slot] = Next();

        // Each number chooses the slot that the next is taken from.
        var values = new double[count];
        long drawn = table[0];
        for (int i = 0; i < count; i++)
        {
            long slot = drawn / NumbersPerSlot;
            drawn = table[slot];
            table[slot] = Next();
            values[i] = (double)drawn / Modulus;
        }

        return values;
    }

    /// <summary>By Box and Muller's transform.</summary>
    public static double[] Normal(int count, long seed)
    {
        double[] uniform = Uniform(2 * count, seed);
        var values = new double[count];
        for (int i = 0; i < count; i++)
        {
            double radius = Math.Sqrt(-2 * Portable.Log(uniform[i]));
            double angle = 2 * Math.PI * uniform[count + i];
            values[i] = radius * Portable.Cos(angle);
        }

        return values;
    }

    /// <summary>The order that sorts some uniform numbers.</summary>
    public static int[] Permutation(int count, long seed)
    {
        double[] keys = Uniform(count, seed);
        return [.. Enumerable.Range(0, count).OrderBy(i => keys[i])];
    }

    /// <summary>
    /// The columns of a random orthogonal matrix: normal numbers, made orthonormal by Gram–Schmidt.
    /// </summary>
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
