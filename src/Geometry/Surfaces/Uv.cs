namespace Metaheur.Geometry;

/// <summary>The two parameters of a point on a surface.</summary>
public readonly record struct Uv(double U, double V);
