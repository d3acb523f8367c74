namespace Metaheur.Geometry;

/// <summary>A rule that places all the knots at once.</summary>
public enum KnotRule
{
    /// <summary>De Boor's averages of consecutive parameters, thinned evenly to one for each control point.</summary>
    Averaged,

    /// <summary>Equally many points in each span (Piegl and Tiller).</summary>
    Nktp,

    Uniform,

    /// <summary>Equal shares of the integral of the cube root of curvature; for curves only.</summary>
    Curvature,
}
