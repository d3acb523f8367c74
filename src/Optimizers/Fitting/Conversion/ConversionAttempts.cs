using System.Diagnostics;

namespace Metaheur.Optimizers;

/// <summary>The fits of one conversion, which share its budget and its time limit.</summary>
internal sealed class ConversionAttempts(FitSettings settings, CancellationToken cancellation)
{
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private long spent;

    /// <summary>The best fit so far, with the cost of all; null before the first.</summary>
    public ShapeFit? Result { get; private set; }

    /// <summary>The settings with what is left for the next fit.</summary>
    public FitSettings Next =>
        settings with
        {
            Evaluations = settings.Evaluations - spent,
            Seconds = FitSettings.AtLeastAnInstant(settings.Seconds - Seconds),
        };

    private double Seconds => clock.Elapsed.TotalSeconds;

    /// <summary>Adds a fit that has been checked between its samples, and says whether another is to follow.</summary>
    /// <param name="fit">It becomes the result, unless with what it had left it did worse than an earlier one.</param>
    /// <param name="wantsAnother">Whether more samples might mend it.</param>
    public bool Add(ShapeFit fit, bool wantsAnother)
    {
        spent += fit.Evaluations;
        bool isBest = Result is null || fit.ToleranceMet == true || fit.MaxError < Result.MaxError;
        SearchStopReason? limit = wantsAnother ? LimitReached() : null;
        Result = (isBest ? fit : Result!) with
        {
            Evaluations = spent,
            Seconds = Seconds,
            StopReason = limit ?? fit.StopReason,
            Shortfall = limit is null ? fit.Shortfall : ShapeFit.SearchEndedFirst,
        };
        return wantsAnother && limit is null;
    }

    private SearchStopReason? LimitReached()
    {
        if (spent >= settings.Evaluations)
            return SearchStopReason.Budget;
        if (cancellation.IsCancellationRequested)
            return SearchStopReason.Cancelled;
        return Seconds >= settings.Seconds ? SearchStopReason.Time : null;
    }
}
