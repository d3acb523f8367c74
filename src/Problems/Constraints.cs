namespace Metaheur.Problems;

/// <summary>
/// Inequalities g(x) ≤ 0. Points that keep them all rank first; the others rank by the sum of what they exceed, so
/// scale them alike.
/// </summary>
/// <param name="count">How many there are.</param>
/// <param name="function">Writes each g(x).</param>
public sealed class Constraints(int count, VectorFunction function)
{
    /// <summary>The values of more constraints than this are kept on the heap, to spare the stack.</summary>
    private const int MostOnStack = 512;

    public int Count { get; } = count > 0 ? count : throw new InputException("there must be at least one constraint");

    internal static double Violation(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
            sum += Math.Max(value, 0);
        return sum;
    }

    internal double ViolationAt(ReadOnlySpan<double> x)
    {
        Span<double> values = Count <= MostOnStack ? stackalloc double[Count] : new double[Count];
        function(x, values);
        return Violation(values);
    }
}
