namespace Metaheur.Geometry;

/// <summary>Ascending tables, read as piecewise linear functions of their index.</summary>
internal static class Monotone
{
    /// <summary>The value at a fractional index.</summary>
    public static double At(ReadOnlySpan<double> values, double index)
    {
        int below = Math.Clamp((int)index, 0, values.Length - 2);
        return values[below] + ((index - below) * (values[below + 1] - values[below]));
    }

    /// <summary>The first fractional index at which the table reaches a value.</summary>
    public static double IndexOf(ReadOnlySpan<double> values, double value)
    {
        int above = FirstAtOrAbove(values, value);
        return above == 0 ? 0
            : above == values.Length ? above - 1
            : above - ((values[above] - value) / (values[above] - values[above - 1]));
    }

    /// <summary>The first index whose value is not below the given one, or the length.</summary>
    public static int FirstAtOrAbove(ReadOnlySpan<double> values, double value)
    {
        // Arithmetic in place of a branch, which would be mispredicted half the time.
        int low = 0;
        for (int length = values.Length; length > 1; length -= length / 2)
            low += (length / 2) & -(values[low + (length / 2) - 1] < value ? 1 : 0);
        return !values.IsEmpty && values[low] < value ? low + 1 : low;
    }
}
