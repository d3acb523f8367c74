namespace Metaheur.Problems;

/// <summary>
/// A candidate that its problem has measured through a contract of its own, and that may hold more than a vector can.
/// </summary>
internal interface ISolution
{
    /// <summary>The problem's objective.</summary>
    double Value { get; }

    /// <summary>The point of the problem's search space that describes it; empty if there is none.</summary>
    ReadOnlySpan<double> X { get; }
}
