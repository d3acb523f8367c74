namespace Metaheur.Optimizers;

/// <summary>
/// One parallel job's share of the search's budget. The job notes here what it owes by the price list, and the
/// search is paid once all jobs are done, so the order in which they ran changes nothing.
/// </summary>
internal sealed class JobBudget(long share, CancellationToken cancellation)
{
    public Price Spent { get; private set; }

    public bool Covers(Price price) => (Spent + price).Evaluations <= share && !cancellation.IsCancellationRequested;

    public bool TryPay(Price price)
    {
        if (!Covers(price))
            return false;
        Spent += price;
        return true;
    }
}
