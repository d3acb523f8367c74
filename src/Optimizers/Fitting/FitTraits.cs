namespace Metaheur.Optimizers;

/// <summary>What a fit needs to know of any optimiser or composition of them, which itself knows no shapes.</summary>
internal static class FitTraits
{
    extension(Optimizer optimizer)
    {
        /// <summary>Whether it can choose a shape's size, and so needs no number of control points.</summary>
        public bool ChoosesSize =>
            optimizer switch
            {
                Auto or FittingMethod => true,
                Chain chain => chain.First.ChoosesSize && chain.Second.ChoosesSize,
                _ => false,
            };

        /// <summary>What a fit should search when the user names this optimiser and does not say.</summary>
        public Vary? PreferredVary =>
            optimizer switch
            {
                FittingMethod method => method.Varies,
                Chain chain => Union(chain.First.PreferredVary, chain.Second.PreferredVary),
                Restarts restarts => restarts.Inner.PreferredVary,
                KnotsThenWeights => Vary.Both,
                _ => null,
            };

        /// <summary>What a fit with this optimiser searches, given what the user said.</summary>
        public Vary? VaryFor(Vary? asked, bool rational) => asked ?? (rational ? Vary.Both : optimizer.PreferredVary);
    }

    private static Vary? Union(Vary? a, Vary? b) => a is not null && b is not null && a != b ? Vary.Both : a ?? b;
}
