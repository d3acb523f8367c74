using System.Runtime.CompilerServices;

namespace Metaheur.Optimizers;

/// <summary>A pull on the curve at one parameter.</summary>
/// <param name="Span">The span of the parameter.</param>
/// <param name="Parameter">Where it pulls.</param>
/// <param name="Offset">The displacement that would satisfy it.</param>
/// <param name="Velocity">The direction in which it may slide for free; zero if it may not.</param>
/// <param name="Strength">Its cost is (Strength · |Offset|²)^(power / 2).</param>
/// <param name="IsGuard">It acts only along its offset, against straying.</param>
internal readonly record struct Pull(
    int Span,
    double Parameter,
    Double4 Offset,
    Double4 Velocity,
    double Strength,
    bool IsGuard
);

/// <summary>
/// Measures a patch both ways: from each site to the curve, and from the curve between two sites back to their chord.
/// Without the second, a curve can meet every point and leave the data in between.
/// </summary>
internal sealed class PatchGauge(int degree)
{
    /// <summary>Straying starts to cost at this share of what is allowed, so that descent feels it coming.</summary>
    private const double GuardOnset = 0.75;

    private const int GuardSamplesPerSpan = 10,
        CloseLook = 8;

    private readonly LoopFinder loops = new();
    private Pull[] pulls = [];
    private int pullCount;
    private double[] strays = [];

    public PiecewiseCurve Curve { get; } = new(degree);

    /// <summary>One for each site, in order, and then the guards.</summary>
    public ReadOnlySpan<Pull> Pulls => pulls.AsSpan(0, pullCount);

    /// <summary>For each site, how far the curve strays on the way to the next.</summary>
    public ReadOnlySpan<double> Strays => strays;

    /// <summary>The value to the power p / 2 − 1, quickly for the usual powers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Emphasis(double squared, double power)
    {
        if (power == 2)
            return 1;
        double product = squared,
            factor = squared;
        int reached = 4;
        for (; reached < power; reached *= 2)
            product *= factor *= factor;
        return reached == power ? product : Math.Pow(Math.Max(squared, 1e-12), (power / 2) - 1);
    }

    /// <summary>The part of an offset that tells about the noise. Misses along the curve are errors of the parameters, which must not pass for detail.</summary>
    public Double4 Telling(in Pull pull, CurveTask task)
    {
        Double4 along = task is { MeasuresClosest: true, Objective.Goal: not FitGoal.Size }
            ? Curve.JetAt(pull.Span, pull.Parameter).Velocity.Direction()
            : Double4.Zero;
        return pull.Offset - (along * along.Dot(pull.Offset));
    }

    /// <summary>The patch with its score, and with its sites at their closest points if <paramref name="slide"/>.</summary>
    public Patch Measure(Patch patch, PatchRules rules, double power, bool slide)
    {
        Curve.Load(patch.Spline);
        Site[] sites = patch.Sites;
        double[] parameters = slide ? new double[sites.Length] : patch.Parameters;
        Vectors.Reserve(ref pulls, sites.Length + Math.Min(sites.Length, 4 * patch.Count));
        double perUnit = 1 / (rules.Unit * rules.Unit),
            cost = 0,
            totalWeight = 0,
            worst = 0,
            worstAt = patch.Spline.Start;
        for (int i = 0, span = 0, corner = -1; i < sites.Length; i++)
        {
            ref readonly Site site = ref sites[i];
            double u = patch.Parameters[i];
            Double4 offset,
                velocity = Double4.Zero;
            while (corner < sites.Length && (corner < i || sites[corner] is not { Anchored: true, Weight: > 0 }))
                corner++;
            if (slide && !site.Anchored)
                (u, span, offset, velocity) = InOrder(
                    Curve.Descend(site.Point, u, span, accuracy: 1e-5),
                    site.Point,
                    i,
                    rules.Level,
                    corner < sites.Length ? patch.Parameters[corner] : double.MaxValue
                );
            else
                offset = site.Point - Curve.PointAt(span = Curve.SpanOf(u, span), u);
            if (slide)
                parameters[i] = u;
            double squared = site.Weight * perUnit * offset.SquaredLength();
            pulls[i] = new Pull(span, u, offset, velocity, site.Weight * perUnit, IsGuard: false);
            cost += squared * Emphasis(squared, power);
            totalWeight += site.Weight;
            if (squared > worst)
                (worst, worstAt) = (squared, u);
        }
        pullCount = sites.Length;
        return patch with
        {
            Parameters = parameters,
            Score = Guard(patch, rules, power, totalWeight, new PatchScore(cost, Math.Sqrt(worst), 0, worstAt)),
        };
    }

    /// <summary>The patch that was just measured, with its loops counted. No pull undoes a loop, so they add no cost.</summary>
    public Patch Inspected(Patch patch, PatchRules rules) =>
        rules.Dimension == 2 && loops.Find(Curve, patch, rules.Level) is (> 0 and var count, var at)
            ? patch with
            {
                Score = patch.Score with { Loops = count, LoopAt = at },
            }
            : patch;

    /// <summary>
    /// A site may not pass the next corner, or fall behind the one before by more than noise explains. Otherwise both sides of a narrow spur could be
    /// served by one pass of the curve, a trap that no descent leaves.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Foot InOrder(Foot foot, Double4 point, int index, double level, double nextCorner)
    {
        if (foot.Parameter > nextCorner)
            return HeldAt(nextCorner, foot, point);
        if (index == 0)
            return foot;
        double before = pulls[index - 1].Parameter,
            step = foot.Parameter - before;
        if (Curve.Periodic)
            step -= Math.Floor(step + 0.25);
        if (step >= 0)
            return foot;
        double leeway = Math.Min(level / foot.Velocity.Length(), 0.5 * Curve.Width(foot.Span));
        return -step <= leeway ? foot : HeldAt(Curve.Confine(before - leeway), foot, point);
    }

    private Foot HeldAt(double u, Foot foot, Double4 point)
    {
        int span = Curve.SpanOf(u, foot.Span);
        return new Foot(u, span, point - Curve.PointAt(span, u), Double4.Zero);
    }

    private PatchScore Guard(Patch patch, PatchRules rules, double power, double totalWeight, PatchScore score)
    {
        Site[] sites = patch.Sites;
        Vectors.Reserve(ref strays, sites.Length).Clear();

        // Under least squares one guard must outweigh the many sites that it competes with.
        double importance = power <= 2 ? 4 * totalWeight / patch.Spans : 1;
        for (int i = 0; i < sites.Length - (Curve.Periodic ? 0 : 1); i++)
        {
            int next = i + 1 < sites.Length ? i + 1 : 0;
            double allowed = sites[i].Slack + rules.Level;
            if (IsPlainlyDirect(in pulls[i], in pulls[next], sites[i].Point, sites[next].Point, allowed))
                continue;
            var (span, u, offset) = FarthestBetween(
                in pulls[i],
                in pulls[next],
                sites[i].Point,
                sites[next].Point,
                rules.Thorough ? CloseLook : 1
            );
            if (!rules.Thorough && offset.Length() > 0.5 * allowed)
                (span, u, offset) = FarthestBetween(
                    in pulls[i],
                    in pulls[next],
                    sites[i].Point,
                    sites[next].Point,
                    CloseLook
                );
            double distance = offset.Length(),
                margin = (1 - GuardOnset) * allowed,
                stray = (distance - (GuardOnset * allowed)) / margin;
            if (stray <= 0)
                continue;
            double squared = importance * stray * stray;
            strays[i] = stray;
            if (pullCount < pulls.Length)
                pulls[pullCount++] = new Pull(
                    span,
                    u,
                    offset * (stray * margin / distance),
                    Double4.Zero,
                    importance / (margin * margin),
                    IsGuard: true
                );
            score = new PatchScore(
                score.Cost + (squared * Emphasis(squared, power)),
                score.Worst,
                Math.Max(score.Stray, stray),
                stray > Math.Max(score.Worst, score.Stray) ? u : score.WorstAt
            );
        }
        return score;
    }

    /// <summary>A short piece of one polynomial, whose end velocities both carry it about along the chord, has no room to stray.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsPlainlyDirect(in Pull from, in Pull to, Double4 a, Double4 b, double allowed)
    {
        double step = to.Parameter - from.Parameter;
        if (from.Span != to.Span || Math.Abs(step) > 0.3 * Curve.Width(from.Span))
            return false;
        Double4 chord = b - to.Offset - (a - from.Offset);
        return from.Velocity == Double4.Zero && to.Velocity == Double4.Zero
            ? Math.Abs(step) < 0.1 * Curve.Width(from.Span)
            : ((from.Velocity * step) - chord).SquaredLength() + ((to.Velocity * step) - chord).SquaredLength()
                < 2 * allowed * allowed;
    }

    /// <summary>The sample of the curve between two sites' feet that is farthest from the sites' chord, with its way back.</summary>
    private (int Span, double Parameter, Double4 Offset) FarthestBetween(
        in Pull from,
        in Pull to,
        Double4 a,
        Double4 b,
        int leastSamples
    )
    {
        double period = Curve.End - Curve.Start,
            step = to.Parameter - from.Parameter;
        if (Curve.Periodic)
            step -= period * Math.Floor((step / period) + 0.25);
        var (u, span, rest) = step >= 0 ? (from.Parameter, from.Span, step) : (to.Parameter, to.Span, -step);

        Double4 chord = b - a;
        double inverse = chord.SquaredLength() is > 0 and var squared ? 1 / squared : 0,
            farthest = -1;
        (int, double, Double4) found = (span, u, Double4.Zero);
        while (rest > 1e-14)
        {
            span = Curve.SpanOf(u, span);
            double piece = Math.Min(rest, Curve.EndOf(span) - u);
            int samples = (int)(GuardSamplesPerSpan * piece / Curve.Width(span)) + leastSamples;
            for (int k = 0; k < samples; k++)
            {
                double at = u + (piece * (k + 0.5) / samples);
                Double4 toStart = a - Curve.PointAt(span, at),
                    offset = toStart + (chord * Math.Clamp(-toStart.Dot(chord) * inverse, 0, 1));
                if (offset.SquaredLength() is var distance && distance > farthest)
                    (farthest, found) = (distance, (span, at, offset));
            }
            (rest, u) = (rest - piece, Curve.EndOf(span));
            if (u >= Curve.End)
                (u, span, rest) = (Curve.Start, 0, Curve.Periodic ? rest : 0);
        }
        return found;
    }
}
