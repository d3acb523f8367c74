namespace Metaheur.Optimizers;

/// <summary>
/// All the points as sites, with their corners, and the simplest curve over them. A closed outline with corners is opened at one,
/// since its curve need not be smooth there, which saves control points.
/// </summary>
internal sealed class Outline
{
    /// <summary>The bulge allowed between sites, as a share of their distance: more where the outline turns, up to that of a circle through a square.</summary>
    private const double LeastBulge = 0.03,
        MostBulge = 0.22;

    private readonly CurveTask task;
    private readonly int origin;

    public Outline(CurveTask task, bool withCorners = true)
    {
        this.task = task;
        CurveData data = task.Data;
        int[] corners = withCorners ? CornersOf(task) : [];
        bool opened = task.Closed && corners.Length > 0;
        origin = opened ? corners[0] : 0;
        int count = data.Count + (opened ? 1 : 0);
        Double4[] points = opened
            ? [.. Enumerable.Range(origin, count).Select(i => data.Points[i % data.Count])]
            : data.Points;
        Ends = opened ? new CurveEnds(points[0], points[0]) : data.Ends;
        InitialParameters = task.MeasuresClosest
            ? task.Options.Parameters.AssignThroughNoise(points, Ends.Periodic, data.NoiseEstimate())
            : data.Parameters;
        corners =
        [
            .. corners.Select(corner => (corner - origin + data.Count) % data.Count).Where(corner => corner > 0),
        ];

        bool weighted = task.Objective.Measure == ErrorMeasure.Rms;
        Sites = new Site[count];
        for (int i = 0; i < count; i++)
            Sites[i] = new Site(
                points[i],
                weighted ? Math.Pow(data.Weights[(i + origin) % data.Count], 2 / task.Objective.Power) : 1,
                0,
                i,
                !Ends.Periodic && (i == 0 || i == count - 1)
            );
        foreach (int corner in corners)
            Sites[corner] = Sites[corner] with { Anchored = true };
        AssignSlack(Sites);
        (Simplest, HasCorners) = (SimplestOver(corners), opened || corners.Length > 0);
    }

    public Site[] Sites { get; }

    public double[] InitialParameters { get; }

    public CurveEnds Ends { get; }

    public bool HasCorners { get; }

    /// <summary>It has the knots that the task demands, and control points that are only a guess, apart from those that are pinned.</summary>
    public Spline Simplest { get; }

    /// <summary>The sites' parameters in the order of the task's points.</summary>
    public double[] InDataOrder(double[] parameters) =>
        origin == 0
            ? parameters[..task.Data.Count]
            : [.. parameters[(task.Data.Count - origin)..^1], .. parameters[..(task.Data.Count - origin)]];

    /// <summary>Gives consecutive sites the slack that their distance and the turns at both ends warrant.</summary>
    public void AssignSlack(Site[] sites)
    {
        Double4 At(int i) =>
            sites[Ends.Periodic ? (i + sites.Length) % sites.Length : Math.Clamp(i, 0, sites.Length - 1)].Point;
        double TurnAt(int i) => sites[i % sites.Length].Anchored ? 0 : Polyline.Turn(At(i - 1), At(i), At(i + 1));

        double turn = TurnAt(0);
        for (int i = 0; i < sites.Length; i++)
        {
            double chord = (At(i + 1) - At(i)).Length(),
                nextTurn = TurnAt(i + 1),
                bulge = Math.Min(LeastBulge + (Math.Max(turn, nextTurn) / 4), MostBulge);
            if (task.Options.YOfX)
            {
                double run =
                    InitialParameters[sites[Math.Min(i + 1, sites.Length - 1)].Source]
                    - InitialParameters[sites[i].Source];
                (chord, bulge) = (
                    double.Hypot(
                        run,
                        Math.Max(chord, Math.Max((At(i) - At(i - 1)).Length(), (At(i + 2) - At(i + 1)).Length()))
                    ),
                    MostBulge
                );
            }
            bool steered =
                (i == 0 && Ends.StartTangent is not null) || (i == sites.Length - 2 && Ends.EndTangent is not null);
            (sites[i], turn) = (sites[i] with { Slack = chord * (steered ? MostBulge : bulge) }, nextTurn);
        }
    }

    private static int[] CornersOf(CurveTask task)
    {
        if (!task.MeasuresClosest || !task.KnotsAreFree || task.Degree == 1 || task.Options.Corners == Corners.None)
            return [];
        double level = Math.Max(task.Objective.Tolerance, 6 * task.Data.NoiseEstimate());
        int[] corners =
        [
            .. new CornerFinder(task.Data.Points, task.Closed, level)
            {
                OnPointsOnly = task.Objective.Goal == FitGoal.Tolerance,
            }.Find(task.Options.Corners),
        ];

        // A given size may not afford them all. Each takes as many control points as the degree.
        int affordable = task.Options.ControlPoints is { } size
            ? ((size - 1 - (task.Data.Ends.HasTangent ? 2 : 0)) / task.Degree) - (task.Closed ? 0 : 1)
            : corners.Length;
        return corners.Length <= affordable || task.Options.Corners.Degrees is not null
            ? corners[..Math.Clamp(affordable, 0, corners.Length)]
            : [];
    }

    private Spline SimplestOver(int[] corners)
    {
        int degree = task.Degree;
        double[] knots =
            !task.KnotsAreFree ? task.Variables.InitialKnots
            : corners.Length > 0 || Ends.Periodic != task.Closed
                ? KnotVector.Around(
                    [.. corners.SelectMany(corner => Enumerable.Repeat(InitialParameters[corner], degree)).Order()],
                    degree
                )
            : task.KnotsBy(KnotRule.Uniform, task.SmallestCount);
        var control = new Double4[knots.Length - degree - 1];
        int distinct = control.Length - (Ends.Periodic ? degree : 0);
        for (int i = 0; i < distinct; i++)
        {
            double abscissa = knots[i + 1] == knots[i + degree] ? knots[i + 1] : KnotVector.Abscissa(knots, degree, i);
            control[i] = Sites[
                Math.Min(
                    Monotone.FirstAtOrAbove(InitialParameters, abscissa - (abscissa < 0 ? -1 : 0)),
                    Sites.Length - 1
                )
            ].Point;
        }
        if (Ends.StartTangent is { } start)
            control[1] = control[0] + (start * (0.1 * knots[degree + 1]));
        if (Ends.EndTangent is { } end)
            control[^2] = control[^1] - (end * (0.1 * (1 - knots[control.Length - 1])));
        return new Spline(
            degree,
            knots,
            [.. Enumerable.Range(0, control.Length).Select(i => control[i % distinct].Homogeneous())],
            Ends.Periodic
        );
    }
}
