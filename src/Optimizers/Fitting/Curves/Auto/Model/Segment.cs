namespace Metaheur.Optimizers;

/// <summary>
/// A whole curve or a run of its spans, with the samples that it must fit. Where it is cut from a longer curve, the
/// control points and knots that also shape the neighbour are held, so segments can change independently.
/// </summary>
/// <param name="Spline">Unclamped at a cut.</param>
/// <param name="Samples">In order along the curve.</param>
/// <param name="Parameters">Where on the spline each sample belongs.</param>
/// <param name="CutAtStart">The curve goes on before the segment.</param>
/// <param name="CutAtEnd">The curve goes on after it.</param>
internal sealed record Segment(
    Spline Spline,
    Sample[] Samples,
    double[] Parameters,
    bool CutAtStart = false,
    bool CutAtEnd = false
)
{
    /// <summary>The number of control points.</summary>
    public int Count => Spline.Count;

    public int Degree => Spline.Degree;

    public int Spans => Count - Degree;

    public bool IsWholeCurve => !CutAtStart && !CutAtEnd;

    /// <summary>The distinct control points that shape nothing beyond a cut.</summary>
    public int OwnControlCount =>
        Math.Max(0, Spline.DistinctCount - (CutAtStart ? Degree : 0) - (CutAtEnd ? Degree : 0));

    public int FreeKnotCount
    {
        get
        {
            int count = 0;
            for (int index = 0; index < Count; index++)
                count += IsKnotFree(index) ? 1 : 0;
            return count;
        }
    }

    /// <summary>As last measured.</summary>
    public SegmentScore Score { get; init; }

    /// <summary>The knot at which a closed curve starts, while its seam is elsewhere. Otherwise NaN.</summary>
    public double StartKnot { get; init; } = double.NaN;

    /// <summary>
    /// Where the samples just beyond the cuts lie on the whole curve. Here they are pinned to the cuts.
    /// </summary>
    public (double Before, double After) BeyondCuts { get; init; }

    /// <summary>By what factor the spans beside each cut may pass the bend limits, having done so before.</summary>
    public (double AtStart, double AtEnd) Excuses { get; init; } = (1, 1);

    public bool IsBesideStartCut(int span) => CutAtStart && span < 2 * Degree;

    public bool IsBesideEndCut(int span) => CutAtEnd && span >= Count - Degree;

    public double ExcuseFor(int span) =>
        Math.Max(IsBesideStartCut(span) ? Excuses.AtStart : 1, IsBesideEndCut(span) ? Excuses.AtEnd : 1);

    /// <summary>Interior knots move, except those of corners, of a closed curve's start, and beside a cut.</summary>
    public bool IsKnotFree(int index)
    {
        int first = CutAtStart ? 2 * Degree : Degree + 1;
        int last = Count - (CutAtEnd ? Degree : 1);
        if (index < first || index > last)
            return false;

        double[] knots = Spline.Knots;
        return knots[index - 1] < knots[index] && knots[index] < knots[index + 1] && knots[index] != StartKnot;
    }

    /// <summary>The indices of the knots that may move.</summary>
    public int[] FreeKnots() => [.. Enumerable.Range(0, Count).Where(IsKnotFree)];

    /// <summary>Whether this control point also shapes the curve beyond a cut.</summary>
    public bool IsControlShared(int index) => (CutAtStart && index < Degree) || (CutAtEnd && index >= Count - Degree);

    /// <summary>Whether the curve passes through this control point at a corner or an end.</summary>
    public bool IsControlAtCornerOrEnd(int index) =>
        Degree > 1
            ? Spline.Knots[index + 1] == Spline.Knots[index + Degree]
            : !Spline.Periodic && (index == 0 || index == Count - 1);
}
