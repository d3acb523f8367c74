namespace Metaheur.Optimizers;

/// <summary>
/// Converts a surface by fitting a dense grid of samples, and checking the fit between them. If it meets the tolerance
/// only at the samples, it is done again with more samples and a tighter tolerance. The check is no proof.
/// </summary>
internal static class SurfaceConversion
{
    /// <summary>The first attempt's samples each way. Both counts are empirical, and usually enough.</summary>
    private const int FewestSamples = 100;

    private const int SamplesPerControlPoint = 6;

    /// <summary>Even sampling takes at least this many for each span of the given surface.</summary>
    private const int EvenSamplesPerSpan = 4;

    /// <summary>Each attempt has four times the samples, so there are few.</summary>
    private const int MostAttempts = 3;

    /// <summary>
    /// The tolerance is tightened by the factor that was missed, times this, and within the limits below.
    /// </summary>
    private const double Safety = 0.95;

    private const double MostTightening = 0.5;

    private const double LeastTightening = 0.9;

    public static SurfaceFit Run(
        NurbsSurface surface,
        SurfaceOptions options,
        Sampling sampling,
        FitSettings? settings,
        CancellationToken cancellation
    )
    {
        settings = Subdivision.Settings(sampling, options.Tolerance, settings);
        options = options with { Parameters = Subdivision.ParametersFor(sampling) ?? options.Parameters };
        int longerSide = options.ControlPoints is { } size ? Math.Max(size.Rows, size.Columns) : 0;
        int side = Math.Max(FewestSamples, SamplesPerControlPoint * longerSide);
        FitObjective? asked = null;
        for (int attempt = 1; ; attempt++)
        {
            double[] u = Samples(surface.Pieces.U, sampling, side, attempt);
            double[] v = Samples(surface.Pieces.V, sampling, side, attempt);
            var points = new PointSet(u.SelectMany(_ => v, surface.PointAt), 3);
            options = options with { Grid = new GridSize(u.Length, v.Length) };
            SurfaceFit fit = SurfaceFitter.Fit(points, options, settings, cancellation);
            asked ??= fit.Task.Objective;

            // A later attempt may miss its own tighter tolerance, and still meet the one that was asked for.
            if (attempt > 1 && fit.MaxError <= asked.Tolerance * asked.Scale)
                fit = fit with { ToleranceMet = true, Shortfall = null };
            double worst = options.ZOfXy ? 0 : LargestDistanceBetween(surface, fit, u, v);
            var checkedFit = (SurfaceFit)fit.Including(worst, asked);
            bool missesOnlyBetween = fit.ToleranceMet == true && checkedFit.ToleranceMet == false;
            if (!missesOnlyBetween || attempt == MostAttempts || cancellation.IsCancellationRequested)
                return checkedFit;

            // The fit spends all its tolerance on the samples, so the next keeps some in hand.
            double tightening = Math.Clamp(Safety * fit.MaxError / worst, MostTightening, LeastTightening);
            options = options with { Tolerance = fit.Task.Objective.Tolerance * asked.Scale * tightening };
            side *= 2;
        }
    }

    private static double[] Samples(AxisBasis axis, Sampling sampling, int count, int attempt) =>
        sampling == Sampling.Auto
            ? axis.Samples(2 * attempt, count)
            : CurveSampler.Steps([axis.Start, axis.End], Math.Max(count, EvenSamplesPerSpan * axis.Cells));

    /// <summary>From the given surface to the fit, on the grid of u and v with every step halved.</summary>
    private static double LargestDistanceBetween(NurbsSurface surface, SurfaceFit fit, double[] u, double[] v)
    {
        double[] fineU = CurveSampler.Steps(u, 2);
        double[] fineV = CurveSampler.Steps(v, 2);
        double largest = 0;
        for (int i = 0; i < fineU.Length; i++)
        {
            for (int j = 0; j < fineV.Length; j++)
            {
                // The closest point is sought from halfway between those of the samples on either side.
                Uv before = fit.Parameters[(i / 2 * v.Length) + (j / 2)];
                Uv after = fit.Parameters[((i + 1) / 2 * v.Length) + ((j + 1) / 2)];
                var between = new Uv((before.U + after.U) / 2, (before.V + after.V) / 2);
                Double4 point = surface.PointAt(fineU[i], fineV[j]).Lanes;
                largest = double.MaxNumber(largest, fit.Surface.Pieces.Descend(point, ref between).Length());
            }
        }
        return largest;
    }
}
