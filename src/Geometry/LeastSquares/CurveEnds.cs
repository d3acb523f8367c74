namespace Metaheur.Geometry;

/// <summary>What a fitted curve must do at its ends. Tangents are unit vectors in the direction of travel.</summary>
internal sealed record CurveEnds(
    Double4? Start = null,
    Double4? End = null,
    Double4? StartTangent = null,
    Double4? EndTangent = null
)
{
    public static CurveEnds Free { get; } = new();

    /// <summary>No ends: the curve is as smooth across its seam as anywhere.</summary>
    public static CurveEnds Closed { get; } = new() { Periodic = true };

    public bool Periodic { get; private init; }

    public bool HasTangent => StartTangent is not null || EndTangent is not null;
}
