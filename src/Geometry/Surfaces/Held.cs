namespace Metaheur.Geometry;

/// <summary>Which of a point's parameters stay as they are when it is projected onto a surface.</summary>
[Flags]
internal enum Held : byte
{
    None = 0,
    U = 1,
    V = 2,
    Both = U | V,
}
