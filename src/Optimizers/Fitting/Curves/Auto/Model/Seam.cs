using System.Runtime.CompilerServices;

namespace Metaheur.Optimizers;

/// <summary>Where the parameter of a closed curve wraps from 1 to 0.</summary>
internal static class Seam
{
    /// <summary>The whole periods to take off the step from one sample's parameter to the next one's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double PeriodsIn(double step) => Math.Floor(step + CurveStretch.LongestBackwardStep);
}
