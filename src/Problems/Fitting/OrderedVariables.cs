namespace Metaheur.Problems;

/// <summary>Maps any numbers in [0, 1] to distinct ascending values inside (0, 1), by sorting them and spreading them a little.</summary>
internal static class OrderedVariables
{
    private const double Gap = KnotPlacement.SmallestGap;

    /// <summary>The derivative of a value with respect to its variable.</summary>
    public static double Slope(int count) => 1 - ((count + 1) * Gap);

    public static void Decode(ReadOnlySpan<double> variables, Span<double> values)
    {
        Sort(variables, values);
        double slope = Slope(values.Length);
        for (int i = 0; i < values.Length; i++)
            values[i] = (values[i] * slope) + ((i + 1) * Gap);
    }

    public static double[] Encode(ReadOnlySpan<double> values)
    {
        double slope = Slope(values.Length);
        return [.. values.ToArray().Select((value, i) => Math.Clamp((value - ((i + 1) * Gap)) / slope, 0, 1))];
    }

    /// <summary>A few values are placed by counting those below each, which has no branch to mispredict.</summary>
    private static void Sort(ReadOnlySpan<double> variables, Span<double> sorted)
    {
        if (variables.Length is < Lanes.Count or > 128)
        {
            variables.CopyTo(sorted);
            sorted.Sort();
            return;
        }

        sorted.Fill(double.NaN);
        for (int next = 0; next < variables.Length; next += Lanes.Count)
        {
            Double4 four = Vectors.Load(variables, Math.Min(next, variables.Length - Lanes.Count));
            Vector256<long> below = Vector256<long>.Zero;
            foreach (double other in variables)
                below -= Vector256.LessThan(Lanes.All(other), four).AsInt64();
            (sorted[(int)below[0]], sorted[(int)below[1]], sorted[(int)below[2]], sorted[(int)below[3]]) = (
                four[0],
                four[1],
                four[2],
                four[3]
            );
        }

        // Equal values all went to the first of their places.
        for (int i = 1; i < sorted.Length; i++)
            sorted[i] = double.IsNaN(sorted[i]) ? sorted[i - 1] : sorted[i];
    }

    /// <summary>Which value a variable becomes; ties go by index.</summary>
    public static int Rank(ReadOnlySpan<double> variables, int index)
    {
        int rank = 0;
        for (int i = 0; i < variables.Length; i++)
            rank += variables[i] < variables[index] || (variables[i] == variables[index] && i < index) ? 1 : 0;
        return rank;
    }
}
