namespace Metaheur.Optimizers;

/// <summary>
/// The range of a control point's weight in a descent on a curve or a surface. It keeps the ratio of any two weights
/// within what other searches may use (<see cref="WeightVariables"/>).
/// </summary>
internal static class WeightLimits
{
    public const double Lightest = 0.032;
    public const double Heaviest = 1 / Lightest;
}
