namespace Metaheur.Optimizers;

/// <summary>How <see cref="SurfaceAuto"/> pays for the steps that it does itself.</summary>
internal static class SurfaceAutoCharges
{
    extension(SurfaceSearch search)
    {
        /// <summary>The last evaluation is kept for submitting the result.</summary>
        public bool CanSolve => search.Running && search.Remaining > 1;

        /// <summary>A linear fit, or a solve of a descent, costs one trial. False if none can be spared.</summary>
        public bool TryPayForSolve() => search.CanSolve && search.TryPay(Price.Trial);

        /// <summary>False unless a solve and the submission can still be paid for afterwards.</summary>
        public bool TryPayForDerivatives(int variables)
        {
            Price price = Price.Linearization(variables);
            return search.Remaining >= (price + Price.Trials(2)).Evaluations && search.TryPay(price);
        }
    }
}
