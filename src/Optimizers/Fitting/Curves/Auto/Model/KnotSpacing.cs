namespace Metaheur.Optimizers;

/// <summary>How near to each other <see cref="CurveAuto"/> lets distinct knots come, on a domain of length 1.</summary>
internal static class KnotSpacing
{
    /// <summary>CAD systems merge knots that are much nearer than this.</summary>
    public const double SmallestGap = 2e-7;

    /// <summary>A narrower span gets no new knot, so that both of its parts stay well above the smallest gap.</summary>
    public const double NarrowestSpanToSplit = 8 * SmallestGap;
}
