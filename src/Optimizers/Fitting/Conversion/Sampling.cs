namespace Metaheur.Optimizers;

/// <summary>How a shape is sampled and refined when it is converted, after Alhendawi.</summary>
public enum Sampling
{
    /// <summary>Densely by length and turning, for any method.</summary>
    Auto,

    /// <summary>Evenly in its own parameter, with equidistant knots.</summary>
    Equidistant,

    /// <summary>Evenly in its own parameter, with knots added only where it is too far off.</summary>
    Adaptive,

    /// <summary>Evenly along its length, with knots added only where it is too far off.</summary>
    Chordal,
}
