namespace Metaheur.Optimizers;

/// <summary>
/// The knots that one direction of a surface may take where its points lie on lines. They are those of the interpolant:
/// the lines themselves, or for an even degree their middles, less a few beside each end and crease (de Boor's
/// not-a-knot condition). Any choice among them is determined by the points, and all of them meet any tolerance.
/// </summary>
internal sealed class GridKnots
{
    /// <summary>Equidistant knots are well determined while each span holds so many lines. Empirical.</summary>
    private const int LinesPerEvenSpan = 2;

    private readonly SurfaceTask task;
    private readonly GridDirection direction;

    /// <summary>Each crease as often as the degree.</summary>
    private readonly double[] creases;

    public GridKnots(SurfaceTask task, GridDirection direction)
    {
        this.task = task;
        this.direction = direction;
        double[] lines = direction.Lines;
        int degree = task.Degree;
        creases = [.. direction.CreaseParameters().SelectMany(crease => Enumerable.Repeat(crease, degree))];

        bool wraps = direction.IsPeriodic && lines.Length > NetRules.FewestPeriodicSpans(degree);
        int[] breaks = wraps ? direction.Creases : [0, .. direction.Creases, lines.Length - 1];

        // Places are counted in lines. An even degree that wraps has the seam for its first knot.
        double first = degree % 2 == 1 ? 1 : 1.5;
        List<double> candidates = [];
        for (double place = first; place < lines.Length - 1; place++)
        {
            if (Array.TrueForAll(breaks, line => Math.Abs(place - line) > degree / 2.0))
                candidates.Add(Monotone.At(lines, place));
        }
        Candidates = [.. candidates];
        int forWrapping = wraps ? NetRules.FewestPeriodicSpans(degree) - 1 - creases.Length : 0;
        FewestControlPoints = degree + 1 + creases.Length + Math.Clamp(forWrapping, 0, Candidates.Length);
    }

    /// <summary>Ascending, and without the creases.</summary>
    public double[] Candidates { get; }

    /// <summary>The fewest that keep the creases and a smooth seam.</summary>
    public int FewestControlPoints { get; }

    /// <summary>The basis to start from for so many control points, with the creases if there is room.</summary>
    public AxisBasis Axis(int count)
    {
        AxisBasis even = task.EvenAxis(count);
        int knots = even.Cells - 1;
        double[] kept = creases.Length <= knots ? creases : [];
        int free = knots - kept.Length;

        // A net that will grow takes only candidates, or it would not end as the interpolant.
        bool mayBeEven = task.Objective.Goal == FitGoal.Size && IsWellDetermined(even);
        if (free > Candidates.Length || (kept.Length == 0 && mayBeEven))
            return even;

        double stride = (Candidates.Length + 1.0) / (free + 1);
        double Spread(int k) => Candidates[(int)(((k + 1) * stride) - 0.5)];
        return task.Axis([.. Enumerable.Range(0, free).Select(Spread).Concat(kept).Order()]);
    }

    /// <summary>The basis with every candidate and crease.</summary>
    public AxisBasis Interpolating() => task.Axis([.. Candidates.Concat(creases).Order()]);

    /// <summary>The candidate nearest the middle of a cell, or null if the cell holds none.</summary>
    public double? Inside(AxisBasis axis, int cell)
    {
        double middle = axis.At(cell, 0.5);
        double? nearest = null;
        double reach = double.PositiveInfinity;
        foreach (double knot in Candidates)
        {
            bool isInside = knot > axis.Knots[cell + axis.Order - 1] && knot < axis.Knots[cell + axis.Order];
            if (isInside && Math.Abs(knot - middle) < reach)
            {
                nearest = knot;
                reach = Math.Abs(knot - middle);
            }
        }
        return nearest;
    }

    private bool IsWellDetermined(AxisBasis axis) =>
        direction.Lines.CountBy(axis.CellOf).Count(span => span.Value >= LinesPerEvenSpan) == axis.Cells;
}
