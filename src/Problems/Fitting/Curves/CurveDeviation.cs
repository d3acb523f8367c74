namespace Metaheur.Problems;

/// <summary>
/// How far a curve goes from the segment between two consecutive points, on its way from one to the other. Since the
/// curve passes all along the segment, the segment is no farther from the curve than that, or than its two points are.
/// </summary>
internal readonly ref struct CurveDeviation(CurveData data, PiecewiseCurve curve, ReadOnlySpan<double> parameters)
{
    /// <summary>A function's vertical deviation is sampled at this many steps in each span of a gap.</summary>
    private const int FunctionSteps = 16;

    private readonly ReadOnlySpan<double> parameters = parameters;

    private int Gaps => data.Ends.Periodic ? data.Count : data.Count - 1;

    /// <summary>Over the whole curve.</summary>
    public double Largest()
    {
        double largest = 0;
        int span = 0;
        for (int gap = 0; gap < Gaps; gap++)
            largest = Math.Max(largest, InGap(gap, negligible: largest, ref span));
        return largest;
    }

    /// <summary>Raises each point's distance to the deviation on the way to the next, where that is larger.</summary>
    public void RaiseDistances(Span<double> distances)
    {
        int span = 0;
        for (int gap = 0; gap < Gaps; gap++)
            distances[gap] = Math.Max(distances[gap], InGap(gap, negligible: distances[gap], ref span));
    }

    private double InGap(int gap, double negligible, ref int span)
    {
        int next = (gap + 1) % data.Count;

        // A closed curve with corners is stored open, and comes back to its first point at its end.
        double to = next == 0 && !curve.Periodic ? curve.End : parameters[next];
        span = curve.SpanOf(parameters[gap], span);
        var stretch = new CurveStretch(curve, parameters[gap], to, span);
        if (data.Dimension == 1)
            return Vertical(stretch, gap);
        double floor = Math.Max(negligible, data.Resolution);
        return ChordDistance.Farthest(stretch, data.Points[gap], data.Points[next], floor).Offset.Length();
    }

    private double Vertical(CurveStretch stretch, int gap)
    {
        double run = parameters[gap + 1] - parameters[gap];
        Double4 rise = data.Points[gap + 1] - data.Points[gap];
        double largest = 0;
        foreach (var (span, from, to) in stretch)
        {
            // Where the points are dense, the span hardly bends between two of them.
            int steps = (int)Math.Min(FunctionSteps, Math.Ceiling(4 * FunctionSteps * (to - from) / curve.Width(span)));
            for (int k = 0; k <= steps; k++)
            {
                double u = k == 0 ? from : from + ((to - from) * k / steps);
                Double4 onSegment = data.Points[gap] + (rise * (run > 0 ? (u - parameters[gap]) / run : 0));
                largest = Math.Max(largest, (curve.PointAt(span, u) - onSegment).Length());
            }
        }
        return largest;
    }
}
