namespace Metaheur.Optimizers;

/// <summary>The ways in which a span can near the <see cref="BendLimits"/>.</summary>
internal enum BendFault
{
    Sharp,
    Slow,
    Fast,

    /// <summary>It costs, but does not make a curve unsound.</summary>
    Sliver,
}

/// <summary>One term of a segment's cost, for a span that nears a limit.</summary>
/// <param name="Fault">Which limit.</param>
/// <param name="Span">The span.</param>
/// <param name="Parameter">The span's worst place.</param>
/// <param name="Ratio">How many times the limit it reaches there.</param>
internal readonly record struct BendPenalty(BendFault Fault, int Span, double Parameter, double Ratio)
{
    /// <summary>A penalty begins at this share of its limit, so that a descent feels it coming. Empirical.</summary>
    public const double Onset = 0.7;

    /// <summary>A cusp's ratio is infinite. Capped here, its cost is still finite at the highest power.</summary>
    public const double MostRatio = 1e6;

    /// <summary>The rise of <see cref="Excess"/> for each rise of 1 in the ratio's logarithm.</summary>
    public static double ExcessPerLog => -1 / Portable.Log(Onset);

    /// <summary>
    /// 0 where the penalty begins and 1 at the limit. The logarithm keeps a cusp from drowning all else.
    /// </summary>
    public double Excess => Portable.Log(Ratio / Onset) * ExcessPerLog;
}
