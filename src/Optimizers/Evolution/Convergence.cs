namespace Metaheur.Optimizers;

/// <summary>Tells when a run of a population method is not worth continuing. Every test is relative, so the objective's scale does not matter.</summary>
/// <param name="rival">The best of earlier runs. A run that settles short of it need not be polished.</param>
/// <param name="window">The generations over which progress is judged.</param>
internal sealed class Convergence(Cost rival, int window)
{
    private Cost best = Cost.Worst,
        bestMedian = Cost.Worst;
    private double low = double.PositiveInfinity,
        high = double.NegativeInfinity;
    private int generation,
        sinceProgress;

    public bool HasEnded(Cost least, Cost median)
    {
        sinceProgress = least < best || median < bestMedian ? 0 : sinceProgress + 1;
        (best, bestMedian) = (least < best ? least : best, median < bestMedian ? median : bestMedian);
        (low, high) =
            least.Violation > 0
                ? (low, double.PositiveInfinity)
                : (Math.Min(low, least.Value), Math.Max(high, least.Value));
        if (++generation % (window / 2) != 0)
            return false;
        double range = high - low,
            negligible = Math.Max(1e-13 * Math.Abs(best.Value), rival < best ? 1e-3 * (best.Value - rival.Value) : 0);
        (low, high) = (double.PositiveInfinity, double.NegativeInfinity);
        return (best.IsUsable && range <= negligible) || sinceProgress > 3 * window;
    }
}
