namespace Metaheur.Problems;

/// <summary>A measured surface. Its parts are copies, in the form in which a fitting method submits them.</summary>
public sealed class SurfaceDraft : Draft
{
    internal SurfaceDraft(
        TensorSpline spline,
        Uv[] parameters,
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

    internal TensorSpline Spline { get; }

    /// <summary>Where each point was measured.</summary>
    internal Uv[] Parameters { get; }

    /// <summary>The interior knots in u, ascending between 0 and 1.</summary>
    public double[] KnotsU() => KnotVector.Interior(Spline.KnotsU, Spline.DegreeU).ToArray();

    /// <summary>The interior knots in v, ascending between 0 and 1.</summary>
    public double[] KnotsV() => KnotVector.Interior(Spline.KnotsV, Spline.DegreeV).ToArray();

    /// <summary>Row by row, each row running along v.</summary>
    public Point[] ControlPoints() => Array.ConvertAll(Spline.Control, point => Point.From(point.Cartesian()));

    /// <summary>One for each of <see cref="ControlPoints"/>.</summary>
    public double[] Weights() => Spline.Weights();
}
