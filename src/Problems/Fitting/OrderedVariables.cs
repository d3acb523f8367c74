namespace Metaheur.Problems;

/// <summary>
/// Maps any numbers in [0, 1] to distinct ascending values inside (0, 1), by sorting them and spreading them a little.
/// </summary>
internal static class OrderedVariables
{
    private const double Gap = KnotPlacement.SmallestGap;

    /// <summary>The derivative of a value with respect to its variable.</summary>
    public static double Slope(int count) => 1 - ((count + 1) * Gap);

    public static void Decode(ReadOnlySpan<double> variables, Span<double> values)
    {
        RankSort.Sort(variables, values);
        double slope = Slope(values.Length);
        for (int i = 0; i < values.Length; i++)
            values[i] = (values[i] * slope) + ((i + 1) * Gap);
    }

    public static double[] Encode(ReadOnlySpan<double> values)
    {
        double slope = Slope(values.Length);
        var variables = new double[values.Length];
        for (int i = 0; i < values.Length; i++)
            variables[i] = Math.Clamp((values[i] - ((i + 1) * Gap)) / slope, 0, 1);
        return variables;
    }

    /// <summary>Which value a variable becomes; ties go by index.</summary>
    public static int Rank(ReadOnlySpan<double> variables, int index)
    {
        int rank = 0;
        for (int i = 0; i < variables.Length; i++)
        {
            bool comesBefore = variables[i] < variables[index] || (variables[i] == variables[index] && i < index);
            rank += comesBefore ? 1 : 0;
        }
        return rank;
    }
}
