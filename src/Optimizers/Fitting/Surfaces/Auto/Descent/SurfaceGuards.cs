namespace Metaheur.Optimizers;

/// <summary>
/// What keeps a surface sound where the points alone would let it fold or fly off: at each of a grid of probes it must
/// keep facing the way that the data's outline does, advance in u and in v as it does, and stay near the data's box.
/// Facing alone lets a surface curl round onto itself. Over a plane, the three together make it one-to-one
/// (Gale and Nikaido, "The Jacobian matrix and global univalence of mappings").
/// <para>
/// The theorem asks for this everywhere, and the guards look only at the probes, so they prove nothing. Data without
/// an outline, which is z of x and y, gets no probes. The constants are empirical.
/// </para>
/// </summary>
internal sealed class SurfaceGuards
{
    /// <summary>The probes in each direction are at least so many to a span, and so many in all.</summary>
    private const int ProbesPerSpan = 3;

    private const int FewestProbesPerSide = 24;

    /// <summary>Where the outline has less than this share of its mean area, it is taken to have a pole.</summary>
    private const double PoleArea = 0.05;

    private readonly FoldGuard[] foldGuards = [];

    public SurfaceGuards(TensorSpline? outline, SurfaceBox box, PiecewiseSurface surface)
    {
        Box = box;
        if (outline is null)
            return;

        double[] rows = surface.U.Samples(ProbesPerSpan, FewestProbesPerSide);
        double[] columns = surface.V.Samples(ProbesPerSpan, FewestProbesPerSide);
        Probes = [.. from u in rows from v in columns select new Uv(u, v)];

        var reference = new PiecewiseSurface(outline);
        SurfaceJet[] jets = Array.ConvertAll(Probes, probe => reference.JetAt(probe));
        double meanArea = jets.Average(jet => jet.Area.Length());

        // At a pole the outline has no side to face.
        foldGuards = Array.ConvertAll(jets, jet =>
            jet.Area.Length() > PoleArea * meanArea ? FoldGuard.Following(jet) : FoldGuard.None
        );
    }

    public Uv[] Probes { get; } = [];

    public SurfaceBox Box { get; }

    public FoldGuard FoldGuardAt(int probe) => foldGuards[probe];
}
