using System.Runtime.CompilerServices;

namespace Metaheur.Geometry;

/// <summary>How far a place on a surface is from the facets, and how far it may be.</summary>
/// <param name="Back">The way to the rounded facets.</param>
/// <param name="Allowance">What the fit's error and the doubt about the facets there explain.</param>
internal readonly record struct FacetGap(Double4 Back, double Allowance)
{
    /// <summary>Keeps rounding from counting as a gap on exact, flat data, in a frame of extent 1.</summary>
    private const double LeastAllowance = 1e-7;

    /// <summary>The gap in allowances.</summary>
    public double Stray => Back.Length() / Allowance;

    /// <summary>The error and the doubt seldom peak together, so they add as squares.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static FacetGap Of(Double4 back, double error, double doubt) =>
        new(back, Math.Sqrt((error * error) + (doubt * doubt)) + LeastAllowance);
}

/// <summary>
/// The facets that join neighbouring points: what the data says of the places between them. A smooth surface through
/// the points bulges from the facets where the data bends. So gaps are measured from facets that are rounded by the
/// neighbours' slopes, and come with an estimate of how far off that guess may be.
/// </summary>
internal abstract class Facets
{
    /// <summary>
    /// A spline through a sharp bend rings beyond it, so a doubt passes this share on to the next point. An
    /// interpolating cubic needs 2 − √3; the rest is empirical.
    /// </summary>
    public const double RingingShare = 0.4;

    /// <summary>The place on the facets at the parameters that the points start with.</summary>
    public abstract Double4 PointAt(Uv at);

    /// <summary>The gap at one place of a surface that misses the points by up to this error.</summary>
    public abstract FacetGap GapAt(in SurfaceJet jet, Uv at, double error);

    /// <summary>How far a place of a surface is from the facets near it; 0 if it is not between points.</summary>
    public abstract double DistanceAt(Double4 point, Uv at);

    /// <summary>The same with a wider and slower search, where the first may stop at a local minimum.</summary>
    public virtual double CarefulDistanceAt(Double4 point, Uv at) => DistanceAt(point, at);

    /// <summary>A direction that a surface's normal must not turn away from, around a place with this normal.</summary>
    public abstract Double4 SideAt(Uv at, Double4 normal);

    /// <summary>Whether the data itself has no side at these parameters.</summary>
    public virtual bool IsDegenerateAt(Uv at) => false;
}
