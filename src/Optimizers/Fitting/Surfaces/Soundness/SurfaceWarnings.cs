using static System.FormattableString;

namespace Metaheur.Optimizers;

/// <summary>What a user should know about a fitted surface before relying on it.</summary>
internal static class SurfaceWarnings
{
    /// <summary>A tolerance on the largest distance is inside the noise below so many deviations. Empirical.</summary>
    private const double LeastDeviations = 2;

    /// <summary>A net with so many points for each control point cannot be following their noise. Empirical.</summary>
    private const int PointsPerCalmControlPoint = 20;

    /// <summary>
    /// It is no noise if the squared residuals are below this share of what it would leave. Empirical.
    /// </summary>
    private const double LeastResidualShare = 0.1;

    /// <summary>The suggested tolerance is this much above what the noise alone would give. Empirical.</summary>
    private const double Headroom = 1.1;

    /// <summary>An RMS error over this share of the extent is a wrong shape, not noise. Empirical.</summary>
    private const double GlaringError = 0.05;

    /// <summary>The <paramref name="deviation"/> from the facets is in the unit frame.</summary>
    public static List<string> Of(SurfaceTask task, SurfaceDraft draft, SurfaceFault fault, double deviation)
    {
        string? ofShape = fault switch
        {
            SurfaceFault.Folds => "the surface folds over where the points do not",
            SurfaceFault.FliesOff => "the surface reaches far beyond the points",
            SurfaceFault.Strays => "the surface swings away from the data between the points",
            _ => null,
        };

        List<string> warnings = [];
        if (ofShape is not null)
            warnings.Add($"{ofShape}; the method auto avoids that");
        else if (task.Layout.Held is not null && ShapeFit.IsGlaring(deviation, draft.Distances.Max()))
            warnings.Add(AboutSwing(deviation * task.Data.Scale));

        if (IsNoSheet(task, draft))
            warnings.Add(
                "the points do not seem to be one open sheet; if they are rows that wrap round, give their grid"
            );
        else if (IsTooSparse(task, draft))
            warnings.Add(
                "the grid has too few points to tell its shape from noise, and the surface is coarse; give a tolerance"
            );
        else if (AboutNoise(task, draft) is { } ofNoise)
            warnings.Add(ofNoise);
        return warnings;
    }

    private static string AboutSwing(double deviation) =>
        $"the grid's lines are so far apart that the surface swings {TwoDigits(deviation)} from the facets between "
        + "them; if it is meant to be straight there, add lines or use degree 1";

    /// <summary>A size or a tolerance may be what keeps the error high. Without either, it is the points.</summary>
    private static bool IsNoSheet(SurfaceTask task, SurfaceDraft draft) =>
        task.Options is { Grid: null, ZOfXy: false }
        && task.Objective.Goal == FitGoal.Noise
        && draft.RmsDistance > GlaringError;

    /// <summary>A size from the noise needs points to spare, so on a few exact ones it stops far short.</summary>
    private static bool IsTooSparse(SurfaceTask task, SurfaceDraft draft) =>
        task.Options is { Grid: not null, ZOfXy: false }
        && task.Objective.Goal == FitGoal.Noise
        && draft.Distances.Max() > ShapeFit.CoarseError
        && SurfaceNoise.Of(task) == 0;

    private static string? AboutNoise(SurfaceTask task, SurfaceDraft draft)
    {
        FitObjective objective = task.Objective;
        if (objective.Goal != FitGoal.Tolerance || task.Options.AreSamples)
            return null;
        bool isCoarse = draft.Spline.Control.Length * PointsPerCalmControlPoint <= task.Data.Count;
        if (isCoarse && draft.Error <= objective.Tolerance)
            return null;

        double noise = SurfaceNoise.Of(task);
        bool measuresLargest = objective.Measure == ErrorMeasure.Max;
        if (noise < FitObjective.NoiseFloor || objective.Tolerance >= noise * (measuresLargest ? LeastDeviations : 1))
            return null;

        // Noise leaves residuals in any fit that has fewer freedoms than there are points. Sharp shape need not.
        double freedoms = draft.Spline.Control.Length * (task.MeasuresClosest ? 2.0 : 1);
        double expectedSquares = noise * noise * (task.Data.Count - freedoms);
        double squares = draft.RmsDistance * draft.RmsDistance * task.Data.Count;
        if (squares < LeastResidualShare * expectedSquares)
            return null;

        // The largest of n normal errors is about √(2 ln n) deviations.
        double deviations = measuresLargest ? Math.Sqrt(2 * Portable.Log(task.Data.Count)) : 1;
        double suggested = Headroom * deviations * noise * objective.Scale;
        return $"the tolerance is inside the points' noise, or their finest detail, of about "
            + $"{TwoDigits(noise * objective.Scale)}; a tolerance of {TwoDigits(suggested)} would suit";
    }

    /// <summary>Read back after rounding, so that 150 is not written with an exponent.</summary>
    private static string TwoDigits(double value) =>
        Invariant($"{double.Parse(Invariant($"{value:G2}"), CultureInfo.InvariantCulture)}");
}
