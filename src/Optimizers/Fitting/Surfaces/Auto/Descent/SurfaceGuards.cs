namespace Metaheur.Optimizers;

/// <summary>
/// What keeps a surface sound where the points alone would let it fold or fly off: at each of a grid of probes it must
/// stay near the facets between the points and inside the data's box, keep facing the way that the data's outline does,
/// and advance in u and in v as it does. Facing alone lets a surface curl round onto itself. Over a plane, facing and
/// advancing make it one-to-one (Gale and Nikaido, "The Jacobian matrix and global univalence of mappings").
/// <para>
/// The guards look only at the probes, so they prove nothing. They steer a descent to surfaces that will pass the test
/// of <see cref="SurfaceSoundness"/>. Z of x and y has no outline, and cannot fold. The constants are empirical.
/// </para>
/// </summary>
internal sealed class SurfaceGuards
{
    /// <summary>The probes in each direction are at least so many to a span, and so many in all.</summary>
    private const int ProbesPerSpan = 3;

    private const int FewestProbesPerSide = 24;

    /// <summary>Where the outline has less than this share of its mean area, it is taken to have a pole.</summary>
    private const double PoleArea = 0.05;

    /// <summary>Leaving the data's box costs from this share of its extent on.</summary>
    private const double BoxMargin = 0.2;

    private readonly FoldGuard[]? foldGuards;
    private readonly SurfaceBox dataBox;

    public SurfaceGuards(SurfaceLayout layout, SurfaceBox dataBox, PiecewiseSurface surface, int strictness)
    {
        this.dataBox = dataBox;
        Strictness = strictness;
        Probes = surface.SampleGrid(strictness * ProbesPerSpan, strictness * FewestProbesPerSide);
        if (layout.Outline is not { } outline)
            return;

        var reference = new PiecewiseSurface(outline);
        SurfaceJet[] jets = Array.ConvertAll(Probes, probe => reference.JetAt(probe));
        double meanArea = jets.Average(jet => jet.Area.Length());

        // At a pole the outline has no side to face.
        foldGuards = Array.ConvertAll(jets, jet =>
            jet.Area.Length() > PoleArea * meanArea ? FoldGuard.Following(jet) : FoldGuard.None
        );
    }

    public Uv[] Probes { get; }

    public int Strictness { get; }

    public SurfaceBox BoxFor(PiecewiseSurface surface, double error) => dataBox.Widened(BoxMargin, surface, error);

    public FoldGuard FoldGuardAt(int probe) => foldGuards?[probe] ?? FoldGuard.None;
}
