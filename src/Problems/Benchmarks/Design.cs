namespace Metaheur.Problems;

public enum DesignFunction
{
    /// <summary>Shell and head thickness in sixteenths of an inch, inner radius, and length.</summary>
    PressureVessel,

    /// <summary>Wire diameter, coil diameter, and active coils.</summary>
    Spring,

    /// <summary>Weld thickness and length, and bar height and thickness.</summary>
    WeldedBeam,
}

/// <summary>
/// Constrained engineering designs in their usual forms. Each constraint is divided by its limit, and the optima are
/// the best known.
/// </summary>
[Named("design", "Constrained engineering designs: pressure vessel, spring and welded beam")]
public sealed record Design : ProblemSource
{
    [Setting("Which design")]
    public DesignFunction Function { get; init; }

    public override string Label => SettingText.Format(Function)!;

    public override Problem Create() =>
        Function switch
        {
            DesignFunction.PressureVessel => PressureVessel.Create(),
            DesignFunction.Spring => Spring.Create(),
            _ => WeldedBeam.Create(),
        };
}
