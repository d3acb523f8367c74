using static System.FormattableString;

namespace Metaheur.Optimizers;

/// <summary>The limits of the methods that keep n × n numbers.</summary>
internal static class DenseMatrices
{
    /// <summary>
    /// One matrix then takes 128 MB. Beyond it <c>auto</c> keeps none, on any machine, so that its results repeat.
    /// </summary>
    public const int MostVariables = 4000;

    /// <summary>A method keeps up to three matrices of doubles.</summary>
    private const double BytesPerEntry = 3 * sizeof(double);

    /// <summary>Null unless the matrices exceed the memory of the machine, or of its container.</summary>
    public static string? WhyTooLarge(Problem problem) =>
        problem.Dimension <= MostVariables
            ? null
            : WhyTooLarge(problem.Dimension, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);

    public static string? WhyTooLarge(int variables, long availableBytes)
    {
        double bytes = BytesPerEntry * variables * variables;
        if (bytes <= availableBytes)
            return null;
        return Invariant($"its matrices of {variables} x {variables} numbers need {bytes / 1e9:F1} GB, ")
            + Invariant($"and there is {availableBytes / 1e9:F1} GB; use auto, lshade or sa");
    }
}
