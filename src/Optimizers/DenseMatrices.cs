namespace Metaheur.Optimizers;

/// <summary>The limit of the methods that keep n × n numbers.</summary>
internal static class DenseMatrices
{
    /// <summary>One matrix then takes 128 MB, and a method keeps up to three.</summary>
    public const int MostVariables = 4000;

    public static string? WhyTooLarge(Problem problem) =>
        problem.Dimension <= MostVariables
            ? null
            : $"it keeps a matrix of {problem.Dimension} x {problem.Dimension} numbers, and takes at most "
                + $"{MostVariables} variables; use auto, lshade or sa";
}
