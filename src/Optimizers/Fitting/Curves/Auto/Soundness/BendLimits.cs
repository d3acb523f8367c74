namespace Metaheur.Optimizers;

/// <summary>
/// How sharply a curve may bend and how unevenly it may run, all along the data. A hook, a fold or a loop fits inside
/// any tolerance, but each must bend sharply or come to a stop where the points do not.
/// <para>
/// The points are first simplified to a polygon, so that neither noise nor dense sampling counts as detail. At each
/// vertex the curve may bend a few times as much as the polygon does there and beside it. Towards the inside of the
/// turn it may also bend as much as rounding that turn within the error takes. Between vertices the limits are linear.
/// This is a rule for what the points imply, not a bound on the shape that they came from. Its factors are empirical.
/// </para>
/// </summary>
internal sealed class BendLimits
{
    /// <summary>The polygon only averages the curvature between its vertices, so a fair curve needs more.</summary>
    private const double CurvatureFactor = 3;

    /// <summary>Along a side of the polygon a curve may turn by this many radians where the data does not.</summary>
    private const double FreeTurn = 0.1;

    /// <summary>A rounding may be this many times as tight as the widest parabola within the error.</summary>
    private const double RoundingFactor = 4;

    /// <summary>A curve may run this many times slower, or faster, than the initial parameters have it.</summary>
    private const double SpeedFactor = 10;

    /// <summary>
    /// A sliver is shorter than this share of the polygon's sides and of the tightest radius allowed.
    /// </summary>
    private const double SliverShare = 0.05;

    /// <summary>Keeps the limits finite where the data doubles back exactly.</summary>
    private const double LeastHalfCosine = 1e-6;

    private readonly Outline outline;

    /// <summary>The indices of the polygon's vertices among the outline's samples, ascending.</summary>
    private readonly int[] vertices;
    private readonly BendLimit[] limits;

    /// <summary>For each sample, the last vertex that is not after it.</summary>
    private readonly int[] vertexBefore;

    /// <param name="outline">The points and their corners.</param>
    /// <param name="detail">The polygon is this near to every point.</param>
    /// <param name="error">The curve may pass this far from a vertex.</param>
    public BendLimits(Outline outline, double detail, double error)
    {
        this.outline = outline;
        Detail = detail;
        vertices = outline.Simplified(detail);
        vertexBefore = new int[outline.Samples.Length];
        for (int k = 0; k < vertices.Length; k++)
            vertexBefore.AsSpan(vertices[k]..(k + 1 < vertices.Length ? vertices[k + 1] : vertexBefore.Length)).Fill(k);

        double[] speeds = [.. Enumerable.Range(0, Sides).Select(SpeedAlong).Where(double.IsNormal).DefaultIfEmpty(1)];
        MostSpeed = SpeedFactor * speeds.Max();
        double leastSpeed = speeds.Min() / SpeedFactor;
        double length = Enumerable.Range(0, Sides).Sum(side => Side(side).Length());
        Turn[] turns = [.. Enumerable.Range(0, vertices.Length).Select(TurnAt)];
        limits = [.. Enumerable.Range(0, vertices.Length).Select(k => LimitAt(k, turns, error, leastSpeed, length))];
    }

    public double Detail { get; }

    public double MostSpeed { get; }

    public ReadOnlySpan<int> Vertices => vertices;

    private bool IsLoop => outline.Ends.Periodic;

    private int Sides => IsLoop ? vertices.Length : vertices.Length - 1;

    /// <summary>A function's graph cannot turn back, and a polygon bends only at its knots.</summary>
    public static bool ApplyTo(CurveTask task) => !task.Options.YOfX && task.Degree > 1;

    public bool IsVertex(int sample) => vertices[vertexBefore[sample]] == sample;

    /// <summary>The limit at one of the outline's samples.</summary>
    public BendLimit At(int sample)
    {
        int k = vertexBefore[sample];
        if (vertices[k] == sample)
            return limits[k];
        double[] parameters = outline.InitialParameters;
        double width = ParameterWidth(k);
        double share = width > 0 ? (parameters[sample] - parameters[vertices[k]]) / width : 0;
        return BendLimit.Between(limits[k], limits[Wrap(k + 1)], share);
    }

    private BendLimit LimitAt(int k, Turn[] turns, double error, double leastSpeed, double length)
    {
        Turn turn = turns[k];
        double nearby = Math.Max(turn.Curvature, Math.Max(turns[Wrap(k - 1)].Curvature, turns[Wrap(k + 1)].Curvature));
        double curvature = (CurvatureFactor * nearby) + (FreeTurn / turn.ShorterSide);

        // A parabola that rounds a turn θ at a distance w from the vertex has a curvature of tan²(θ/2) / 2w there,
        // and slows down by cos(θ/2).
        double squaredCosine = turn.HalfCosine * turn.HalfCosine;
        double room = error + RoomBeside(vertices[k]);
        double rounding = RoundingFactor * (1 - squaredCosine) / squaredCosine / (2 * room);

        double finestLength = Math.Min(turn.ShorterSide, 1 / (curvature + rounding));
        return new BendLimit(
            curvature,
            turn.Inwards * rounding,
            leastSpeed * turn.HalfCosine,
            SliverShare * finestLength / length
        );
    }

    /// <summary>
    /// How far the curve may bulge on both sides of a sample, which spreads a turn as the error does.
    /// </summary>
    private double RoomBeside(int sample)
    {
        Sample[] samples = outline.Samples;
        int before = sample > 0 ? sample - 1 : (IsLoop ? samples.Length - 1 : 0);
        return Math.Min(samples[before].AllowedBulge, samples[sample].AllowedBulge);
    }

    private Turn TurnAt(int k)
    {
        bool isFirst = !IsLoop && k == 0;
        bool isLast = !IsLoop && k == vertices.Length - 1;
        Double4 behind = Side(isFirst ? 0 : Wrap(k - 1));
        Double4 ahead = Side(isLast ? k - 1 : k);
        double shorter = Math.Max(Math.Min(behind.Length(), ahead.Length()), Detail);
        double mean = Math.Max(0.5 * (behind.Length() + ahead.Length()), Detail);

        // A given tangent is a turn at its end. A corner takes its turn itself, and leaves none to the spans.
        Double4 arriving = (isFirst ? outline.Ends.StartTangent : null) ?? behind.Direction();
        Double4 leaving = (isLast ? outline.Ends.EndTangent : null) ?? ahead.Direction();
        bool isCorner = !IsLoop && !isFirst && !isLast && outline.Samples[vertices[k]].IsPinned;
        if (isCorner || arriving == Double4.Zero || leaving == Double4.Zero)
            return new Turn(Curvature: 0, Inwards: Double4.Zero, HalfCosine: 1, shorter);

        Double4 change = leaving - arriving;
        double halfCosine = Math.Clamp(0.5 * (leaving + arriving).Length(), LeastHalfCosine, 1);
        return new Turn(change.Length() / mean, change.Direction(), halfCosine, shorter);
    }

    private Double4 Side(int k) => outline.Samples[vertices[Wrap(k + 1)]].Point - outline.Samples[vertices[k]].Point;

    private double SpeedAlong(int side) => Side(side).Length() / ParameterWidth(side);

    private double ParameterWidth(int side)
    {
        double[] parameters = outline.InitialParameters;
        return (side + 1 < vertices.Length ? parameters[vertices[side + 1]] : 1) - parameters[vertices[side]];
    }

    /// <summary>The vertex at an index that may be one beyond either end.</summary>
    private int Wrap(int k) => IsLoop ? (k + vertices.Length) % vertices.Length : Math.Clamp(k, 0, vertices.Length - 1);

    /// <summary>How the polygon turns at a vertex.</summary>
    /// <param name="Curvature">The change of direction over the mean of the two sides.</param>
    /// <param name="Inwards">The unit vector that bisects the turn.</param>
    /// <param name="HalfCosine">The cosine of half the turn.</param>
    /// <param name="ShorterSide">The length of the shorter side.</param>
    private readonly record struct Turn(double Curvature, Double4 Inwards, double HalfCosine, double ShorterSide);
}
