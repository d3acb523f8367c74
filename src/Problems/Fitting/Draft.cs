using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace Metaheur.Problems;

/// <summary>
/// A curve or surface that a fitting method has tried, as its problem measured it. Lengths are in the fit's frame,
/// in which the points are centred and their largest extent is 1.
/// </summary>
public abstract class Draft : ISolution
{
    private readonly double[] variables;

    private protected Draft(double[] distances, double error, double value, double[] variables)
    {
        this.variables = variables;
        Distances = ImmutableCollectionsMarshal.AsImmutableArray(distances);
        Error = error;
        Value = value;
    }

    /// <summary>How far each of the search's points is from the shape.</summary>
    public ImmutableArray<double> Distances { get; }

    /// <summary>The largest distance or their mean, whichever the fit asks for.</summary>
    public double Error { get; }

    /// <summary>The objective, by which drafts rank. Unless a size is given, it also counts control points.</summary>
    public double Value { get; }

    /// <summary>Whether its method has shown that it does nothing between the points that they do not.</summary>
    internal bool IsKnownSound { get; set; }

    internal double RmsDistance => Math.Sqrt(Vectors.Dot(Distances.AsSpan(), Distances.AsSpan()) / Distances.Length);

    ReadOnlySpan<double> ISolution.X => variables;
}
