using System.Runtime.CompilerServices;

namespace Metaheur.Geometry;

/// <summary>
/// The part of a curve between two parameters, which <c>foreach</c> gives as one piece for each span that it touches.
/// On a closed curve it may cross the seam.
/// </summary>
internal struct CurveStretch
{
    /// <summary>
    /// Points run forwards, so a step of more than this share of the period backwards is read as a step forwards
    /// across the seam. Empirical.
    /// </summary>
    public const double LongestBackwardStep = 0.25;

    /// <summary>What is left of a stretch below this length is rounding.</summary>
    private const double NegligibleLength = 1e-14;

    private double u;
    private int span;
    private double remaining;
    private bool hasBegun;

    /// <param name="curve">The whole curve.</param>
    /// <param name="from">Where one point lies on it.</param>
    /// <param name="to">Where the next point does, which may be a little before.</param>
    /// <param name="nearSpan">A span near both.</param>
    public CurveStretch(PiecewiseCurve curve, double from, double to, int nearSpan)
    {
        double step = to - from;
        if (curve.Periodic)
        {
            double period = curve.End - curve.Start;
            step -= period * Math.Floor((step / period) + LongestBackwardStep);
        }
        Curve = curve;
        u = step >= 0 ? from : to;
        span = nearSpan;
        remaining = Math.Abs(step);
    }

    public PiecewiseCurve Curve { get; }

    public (int Span, double From, double To) Current { get; private set; }

    public readonly CurveStretch GetEnumerator() => this;

    /// <summary>There is always a first piece, even if it has no length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        if (hasBegun && !(remaining > NegligibleLength))
            return false;
        if (hasBegun && u >= Curve.End)
        {
            if (!Curve.Periodic)
                return false;
            u = Curve.Start;
            span = 0;
        }

        hasBegun = true;
        span = Curve.SpanOf(u, span);
        double length = Math.Min(remaining, Curve.EndOf(span) - u);
        Current = (span, u, u + length);
        remaining -= length;
        u = Curve.EndOf(span);
        return true;
    }
}
