namespace Metaheur.Geometry;

/// <summary>Ascending tables, read as piecewise linear functions of their index.</summary>
internal static class Monotone
{
    /// <summary>The value at a fractional index.</summary>
    public static double At(ReadOnlySpan<double> values, double index)
    {
        int below = Math.Clamp((int)index, 0, values.Length - 2);
        double rise = values[below + 1] - values[below];
        return values[below] + ((index - below) * rise);
    }

    /// <summary>The first fractional index at which the table reaches a value.</summary>
    public static double IndexOf(ReadOnlySpan<double> values, double value)
    {
        int above = FirstAtOrAbove(values, value);
        if (above == 0)
            return 0;
        if (above == values.Length)
            return above - 1;
        double rise = values[above] - values[above - 1];
        return above - ((values[above] - value) / rise);
    }

    /// <summary>The first index whose value is not below the given one, or the length. It bisects.</summary>
    public static int FirstAtOrAbove(ReadOnlySpan<double> values, double value)
    {
        int low = 0;
        int length = values.Length;
        while (length > 1)
        {
            // A mask in place of a branch, which would be mispredicted half the time.
            int half = length / 2;
            int skipsHalf = values[low + half - 1] < value ? 1 : 0;
            low += half & -skipsHalf;
            length -= half;
        }
        return !values.IsEmpty && values[low] < value ? low + 1 : low;
    }
}
