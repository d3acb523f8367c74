namespace Metaheur.Optimizers;

/// <summary>
/// The problem's start, for as long as the optimiser has not asked for it. No result may be worse than the start, so
/// the search evaluates it before any other point, and keeps its cost in case the optimiser asks after all.
/// </summary>
internal sealed class GivenStart(Bounds bounds, IReadOnlyList<double> start)
{
    public double[] Point { get; } = [.. start.Select((value, i) => bounds.Clamp(i, value))];

    /// <summary>Null until the search has evaluated it.</summary>
    public Cost? Cost { get; set; }

    /// <summary>Whether x is the start, once it has been moved within the bounds.</summary>
    public bool Is(ReadOnlySpan<double> x)
    {
        if (x.Length != Point.Length)
            return false;
        for (int i = 0; i < x.Length; i++)
        {
            if (bounds.Clamp(i, x[i]) != Point[i])
                return false;
        }
        return true;
    }

    /// <summary>The index of the first point that is the start, or −1.</summary>
    public int IndexIn(ReadOnlySpan<double[]> points)
    {
        for (int i = 0; i < points.Length; i++)
        {
            if (Is(points[i]))
                return i;
        }
        return -1;
    }
}
