namespace Metaheur.Optimizers;

/// <summary>
/// Tells when a run of a population method is not worth continuing: its best values have levelled out, or neither its
/// best nor its median has improved for long. Every test is relative, so the objective's scale does not matter.
/// </summary>
/// <param name="rival">The best of earlier runs. A run that settles short of it need not be polished.</param>
/// <param name="window">The generations over which progress is judged. There is a verdict every half window.</param>
internal sealed class Convergence(Cost rival, int window)
{
    /// <summary>Values that differ by less than this share are taken to differ only by rounding.</summary>
    private const double RoundingShare = 1e-13;

    /// <summary>A run that varies by less than this share of its gap to the rival is given up. Empirical.</summary>
    private const double HopelessShare = 1e-3;

    /// <summary>A run has stagnated after this many windows without progress. Empirical.</summary>
    private const int StagnantWindows = 3;

    private Cost best = Cost.Worst;
    private Cost bestMedian = Cost.Worst;
    private int generations;
    private int generationsWithoutProgress;

    // The range of the generations' best values since the last verdict.
    private double lowest = double.PositiveInfinity;
    private double highest = double.NegativeInfinity;

    /// <summary>Takes note of one more generation, by its least and its median cost.</summary>
    public bool HasEnded(Cost least, Cost median)
    {
        NoteProgress(least, median);
        WidenRange(least);
        generations++;
        if (generations % (window / 2) != 0)
            return false;

        bool isLevel = best.IsUsable && highest - lowest <= NegligibleRange();
        bool isStagnant = generationsWithoutProgress > StagnantWindows * window;
        lowest = double.PositiveInfinity;
        highest = double.NegativeInfinity;
        return isLevel || isStagnant;
    }

    private void NoteProgress(Cost least, Cost median)
    {
        generationsWithoutProgress++;
        if (least < best)
        {
            best = least;
            generationsWithoutProgress = 0;
        }
        if (median < bestMedian)
        {
            bestMedian = median;
            generationsWithoutProgress = 0;
        }
    }

    private void WidenRange(Cost least)
    {
        if (least.Violation > 0)
        {
            // A run that is still looking for a feasible point has not levelled out, whatever its values.
            highest = double.PositiveInfinity;
            return;
        }
        lowest = Math.Min(lowest, least.Value);
        highest = Math.Max(highest, least.Value);
    }

    private double NegligibleRange()
    {
        double gapToRival = rival < best ? best.Value - rival.Value : 0;
        return Math.Max(RoundingShare * Math.Abs(best.Value), HopelessShare * gapToRival);
    }
}
