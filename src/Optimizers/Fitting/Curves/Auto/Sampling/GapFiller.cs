namespace Metaheur.Optimizers;

/// <summary>
/// Adds light samples along the chords. Least squares sees only samples, and without these it swings wide in a long
/// gap, too far for a descent to bring it back.
/// </summary>
internal static class GapFiller
{
    /// <summary>A cubic needs four samples to a span, so a gap can take several knots.</summary>
    private const int StepsPerGap = 16;

    /// <summary>
    /// The fillers hold the curve to this share of the bulge, which leaves room for what lies between them.
    /// </summary>
    private const double BulgeShare = 0.5;

    /// <summary>A filler's weight makes its distance count as the tolerance when it has used up its bulge.</summary>
    public static Segment Fill(Segment curve, double tolerance)
    {
        List<Sample> samples = [];
        List<double> parameters = [];
        int gaps = curve.Spline.Periodic ? curve.Samples.Length : curve.Samples.Length - 1;
        for (int i = 0; i < curve.Samples.Length; i++)
        {
            Sample start = curve.Samples[i];
            samples.Add(start);
            parameters.Add(curve.Parameters[i]);

            // A gap that may bulge by less than the tolerance is short.
            if (i == gaps || start.AllowedBulge < tolerance)
                continue;
            int next = (i + 1) % curve.Samples.Length;
            Double4 chord = curve.Samples[next].Point - start.Point;
            double end = next == 0 ? 1 : curve.Parameters[next];
            double scale = tolerance / (tolerance + (BulgeShare * start.AllowedBulge));
            for (int step = 1; step < StepsPerGap; step++)
            {
                double share = (double)step / StepsPerGap;
                samples.Add(
                    start with
                    {
                        Point = start.Point + (chord * share),
                        Weight = scale * scale,
                        IsPinned = false,
                    }
                );
                parameters.Add(Interpolation.Lerp(curve.Parameters[i], end, share));
            }
        }
        return curve with { Samples = [.. samples], Parameters = [.. parameters] };
    }
}
