namespace Metaheur.Optimizers;

/// <summary>
/// Converts a surface by fitting a dense grid of samples, and checking the fit between them: both ways, and border
/// against border. If it meets the tolerance only at the samples, it is done again with more samples and a tighter
/// tolerance. The check is no proof.
/// </summary>
internal static class SurfaceConversion
{
    /// <summary>The first attempt's samples each way. Both counts are empirical, and usually enough.</summary>
    private const int FewestSamples = 100;

    private const int SamplesPerControlPoint = 6;

    /// <summary>Even sampling takes at least this many for each span of the given surface.</summary>
    private const int EvenSamplesPerSpan = 4;

    /// <summary>Creases are told from the samples, and a cubic piece between two needs three steps.</summary>
    private const int FewestSamplesPerSpan = 3;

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
        var attempts = new ConversionAttempts(
            Subdivision.Settings(sampling, options.Tolerance, settings),
            cancellation
        );
        options = options with
        {
            Parameters = Subdivision.ParametersFor(sampling) ?? options.Parameters,
            AreSamples = true,
        };
        int longerSide = options.ControlPoints is { } size ? Math.Max(size.Rows, size.Columns) : 0;
        int side = Math.Max(FewestSamples, SamplesPerControlPoint * longerSide);
        FitObjective? asked = null;
        for (int attempt = 1; ; attempt++)
        {
            double[] u = Samples(surface.Pieces.U, sampling, side, attempt);
            double[] v = Samples(surface.Pieces.V, sampling, side, attempt);
            var points = new PointSet(u.SelectMany(_ => v, surface.PointAt), 3);
            options = options with { Grid = new GridSize(u.Length, v.Length) };
            SurfaceFit fit = SurfaceFitter.Fit(points, options, attempts.Next, cancellation);
            asked ??= fit.Task.Objective;

            // A later attempt may miss its own tighter tolerance, and still meet the one that was asked for.
            if (attempt > 1 && fit.MaxError <= asked.Tolerance * asked.Scale)
                fit = fit with { ToleranceMet = true, Shortfall = null };
            double worst = options.ZOfXy ? 0 : LargestDistanceBetween(surface, fit, u, v);
            var checkedFit = (SurfaceFit)fit.Including(worst, asked);
            if (!options.ZOfXy)
                checkedFit = checkedFit with { Deviation = worst };
            bool missesOnlyBetween = fit.ToleranceMet == true && checkedFit.ToleranceMet == false;
            if (!attempts.Add(checkedFit, wantsAnother: missesOnlyBetween && attempt < MostAttempts))
                return (SurfaceFit)attempts.Result!;

            // The fit spends all its tolerance on the samples, so the next keeps some in hand.
            double tightening = Math.Clamp(Safety * fit.MaxError / worst, MostTightening, LeastTightening);
            options = options with { Tolerance = fit.Task.Objective.Tolerance * asked.Scale * tightening };
            side *= 2;
        }
    }

    private static double[] Samples(AxisBasis axis, Sampling sampling, int count, int attempt) =>
        sampling == Sampling.Auto
            ? axis.Samples(Math.Max(FewestSamplesPerSpan, 2 * attempt), count)
            : CurveSampler.Steps([axis.Start, axis.End], Math.Max(count, EvenSamplesPerSpan * axis.Cells));

    /// <summary>From either surface to the other, on the grid of u and v with every step halved.</summary>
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
                Held held = fit.Task.Options.FreeBorder ? Held.None : HeldAt(i, fineU.Length, j, fineV.Length);
                if (held.HasFlag(Held.U))
                    between = between with { U = Math.Sign(i) };
                if (held.HasFlag(Held.V))
                    between = between with { V = Math.Sign(j) };

                var given = new Uv(fineU[i], fineV[j]);
                largest = double.MaxNumber(largest, Distance(surface, given, fit.Surface, between, held));
                largest = double.MaxNumber(largest, Distance(fit.Surface, between, surface, given, held));
            }
        }
        return largest;
    }

    /// <summary>A place on the border of the grid is measured against the other surface's border.</summary>
    private static Held HeldAt(int row, int rows, int column, int columns)
    {
        Held inU = row == 0 || row == rows - 1 ? Held.U : Held.None;
        Held inV = column == 0 || column == columns - 1 ? Held.V : Held.None;
        return inU | inV;
    }

    private static double Distance(NurbsSurface from, Uv at, NurbsSurface to, Uv near, Held held) =>
        to.Pieces.Descend(from.Pieces.JetAt(at).Point, ref near, held: held).Length();
}
