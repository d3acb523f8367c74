namespace Metaheur.Problems;

/// <summary>A measured curve. Its parts are copies, in the form in which a fitting method submits them.</summary>
public sealed class CurveDraft : Draft
{
    internal CurveDraft(
        Spline spline,
        double[] parameters,
        double[] distances,
        double error,
        double value,
        double[] variables
    )
        : base(distances, error, value, variables)
    {
        Spline = spline;
        Parameters = parameters;
    }

    internal Spline Spline { get; }

    /// <summary>Where each point was measured.</summary>
    internal double[] Parameters { get; }

    /// <summary>What its method wants the user to know of it.</summary>
    internal string? Caveat { get; set; }

    private IEnumerable<Double4> DistinctControl => Spline.Control.Take(Spline.DistinctCount);

    /// <summary>The interior knots, ascending between 0 and 1.</summary>
    public double[] Knots() => Spline.InteriorKnots.ToArray();

    /// <summary>One for each span if the curve is closed, and otherwise as many more as the degree.</summary>
    public Point[] ControlPoints() => [.. DistinctControl.Select(point => Point.From(point.Cartesian()))];

    /// <summary>One for each of <see cref="ControlPoints"/>.</summary>
    public double[] Weights() => [.. DistinctControl.Select(point => point.Weight())];
}
