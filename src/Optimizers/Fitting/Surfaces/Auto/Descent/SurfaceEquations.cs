namespace Metaheur.Optimizers;

/// <summary>
/// The Gauss–Newton equations of a <see cref="SurfaceCost"/>, JᵀJ·step = Jᵀr. Samples and probes each give a few
/// rows of J, which are gathered cell by cell. Fairing is quadratic already, and is added directly. A sample that may
/// slide over the surface pulls only along the normal, so its parameters need no unknowns.
/// </summary>
internal sealed class SurfaceEquations
{
    /// <summary>The step in u and in v of the differences that stand for a probe's tangents. Empirical.</summary>
    private const double ProbeStep = 1e-5;

    /// <summary>At high powers most samples hardly count. Rows lighter than this are left out. Empirical.</summary>
    private const double LeastRowScale = 1e-5;

    /// <summary>Roughly the work on a probe, and on a sample apart from its unknowns. Empirical.</summary>
    private const int WorkPerSample = 2500;

    /// <summary>A tie is this much stiffer than the samples are at one control point. Empirical.</summary>
    private const double TieDominance = 1e6;

    private readonly CellAssembler assembler = new();
    private readonly BandMatrix normal = new();
    private readonly BandMatrix factor = new();

    /// <summary>Jᵀr, the same in every lane: the assembler takes four right sides at once.</summary>
    private Double4[] rightSide = [];
    private Uv[] places = [];
    private SampledSurface fit = null!;
    private SurfaceCost cost = null!;
    private SurfaceUnknowns unknowns = null!;

    /// <summary>That of the equations as last loaded.</summary>
    public long Work => WorkOf(fit, unknowns) + ((long)WorkPerSample * cost.Guards.Probes.Length);

    /// <summary>The multiplications that building and solving take, roughly.</summary>
    public static long WorkOf(SampledSurface fit, SurfaceUnknowns unknowns)
    {
        long factoring = (long)unknowns.Count * unknowns.HalfWidth * unknowns.HalfWidth / 2;
        long perSample = WorkPerSample + (unknowns.PerCell * unknowns.PerCell / 3);
        return factoring + (fit.Points.Length * perSample);
    }

    /// <summary>Linearises a cost at a fit that it has measured.</summary>
    public void Load(SampledSurface fit, SurfaceCost cost, SurfaceUnknowns unknowns)
    {
        this.fit = fit;
        this.cost = cost;
        this.unknowns = unknowns;
        rightSide = new Double4[unknowns.Count];
        normal.Reset(unknowns.Count, unknowns.HalfWidth, fullRows: unknowns.FullRows);
        assembler.Assemble(
            fit.Surface.U,
            fit.Surface.V,
            Places(),
            unknowns.PerCell,
            AddCell,
            normal,
            rightSide,
            cost.Threads
        );
        AddFairing();
    }

    /// <summary>
    /// The surface after a damped step and the fall in cost predicted for it; null if the solve fails.
    /// </summary>
    public (TensorSpline? Moved, double Predicted) Step(double damping)
    {
        factor.CopyFrom(normal);
        AddDamping(damping);
        if (!factor.TryFactor())
            return (null, 0);

        double[] downhill = Array.ConvertAll(rightSide, lanes => lanes[0]);
        double[] step = [.. downhill];
        factor.Solve(step);
        if (!Vectors.AllFinite(step))
            return (null, 0);
        return (unknowns.Moved(step), Vectors.Dot(step, downhill));
    }

    /// <summary>Each unknown is damped as if it moved its share of the samples, a weight by a cell's width.</summary>
    private void AddDamping(double damping)
    {
        // At a high power only the few samples that make up the cost resist a move.
        double resistingSamples = Math.Min(fit.Cost, fit.Points.Length);
        int controlPoints = fit.Spline.Control.Length;
        double ofMove = damping * resistingSamples * (cost.Power - 1) / (controlPoints * cost.Unit * cost.Unit);
        double ofWeight = ofMove * (1.0 / fit.Cells);
        double ofKnot = ofMove * Math.Sqrt(fit.Cells);
        for (int i = 0; i < unknowns.Count; i++)
        {
            if (unknowns.IsKnot(i))
                factor[i, i] += ofKnot;
            else
                factor[i, i] += unknowns.IsWeight(i) ? ofWeight : ofMove;
        }
    }

    /// <summary>The parameters of the samples, and then of the probes that cost something.</summary>
    private ReadOnlySpan<Uv> Places()
    {
        int samples = fit.Parameters.Length;
        Span<Uv> all = Vectors.Reserve(ref places, samples + fit.StrainedProbes.Length);
        fit.Parameters.CopyTo(all);
        for (int k = 0; k < fit.StrainedProbes.Length; k++)
            all[samples + k] = cost.Guards.Probes[fit.StrainedProbes[k]];
        return all;
    }

    /// <summary>The items are indices in <see cref="Places"/>, ascending.</summary>
    private void AddCell(int cellU, int cellV, ReadOnlySpan<int> items, CellSystem system)
    {
        var motion = new CellMotion(fit.Surface, unknowns, cellU, cellV, system.Unknowns);

        // A cell's samples lie anywhere in memory. Fetched in a loop of their own, their cache misses overlap.
        Span<CellSample> samples = stackalloc CellSample[items.Length];
        int count = 0;
        while (count < items.Length && items[count] < fit.Points.Length)
        {
            int i = items[count];
            samples[count] = new CellSample(fit.Points[i], places[i], fit.Weights[i], fit.Held?[i] ?? Held.None);
            count++;
        }

        foreach (ref readonly CellSample sample in samples[..count])
            AddSample(sample, fit.Surface.JetAt(cellU, cellV, sample.At), motion, system);
        foreach (int item in items[count..])
        {
            int probe = fit.StrainedProbes[item - fit.Points.Length];
            AddProbe(probe, places[item], fit.Surface.JetAt(cellU, cellV, places[item]), motion, system);
        }
    }

    private void AddSample(in CellSample sample, in SurfaceJet jet, CellMotion motion, CellSystem system)
    {
        (Double4 point, Uv at, double weight, Held held) = sample;

        // Newton's method on distance^p: its curvature is p − 1 times that of the reweighted square, and so it asks
        // for only 1 / (p − 1) of the offset.
        Double4 offset = (point - jet.Point) / cost.Unit;
        double curvature = cost.Power - 1;
        double emphasis = PowerNorm.Emphasis(offset.SquaredLength(), cost.Power);
        double scale = Math.Sqrt(weight * emphasis * curvature);
        if (scale < LeastRowScale)
            return;

        if (!cost.Task.MeasuresClosest || held == Held.Both)
        {
            for (int axis = 0; axis < cost.Task.Data.Dimension; axis++)
                AddRowAlong(Double4.Zero.WithElement(axis, 1));
            return;
        }

        Double4 unitNormal = jet.Area.Direction();
        AddRowAlong(unitNormal);

        // A sample of the border pulls it sideways too. Any other that is beyond an edge pulls that edge outwards.
        if (held != Held.None)
        {
            AddRowAlong(unitNormal.Cross(held == Held.U ? jet.AlongV : jet.AlongU).Direction());
        }
        else if (at.U is 0 or 1 || at.V is 0 or 1)
        {
            Double4 outwards = offset - (unitNormal * unitNormal.Dot(offset));
            AddRowAlong(outwards.Direction());
        }

        void AddRowAlong(Double4 direction)
        {
            Span<double> row = system.AddRow(Lanes.All(offset.Dot(direction) * scale / curvature));
            motion.AddTo(row, at, direction * (scale / cost.Unit));
        }
    }

    /// <summary>A row for each of the probe's guards that is not satisfied.</summary>
    private void AddProbe(int probe, Uv at, in SurfaceJet jet, CellMotion motion, CellSystem system)
    {
        double scale = Math.Sqrt(cost.GuardStiffness);
        Double4 back = cost.Box.WayBack(jet.Point);
        if (back != Double4.Zero)
        {
            Span<double> row = system.AddRow(Lanes.All(scale * back.Length() / SurfaceCost.ReachScale));
            motion.AddTo(row, at, back.Direction() * (scale / SurfaceCost.ReachScale));
        }

        FacetGap gap = cost.GapAt(jet, at);
        if (gap.Stray > 1)
        {
            Span<double> row = system.AddRow(Lanes.All(scale * (gap.Stray - 1)));
            motion.AddTo(row, at, gap.Back.Direction() * (scale / gap.Allowance));
        }

        // The area is the cross product of the two tangents, so it changes with both.
        FoldGuard guard = cost.Guards.FoldGuardAt(probe);
        Double4 shortfalls = guard.Shortfalls(jet);
        AddFoldRow(shortfalls[0], jet.AlongV.Cross(guard.Area), guard.Area.Cross(jet.AlongU));
        AddFoldRow(shortfalls[1], guard.AlongU, Double4.Zero);
        AddFoldRow(shortfalls[2], Double4.Zero, guard.AlongV);

        // Each tangent is taken as the difference of two nearby points.
        void AddFoldRow(double shortfall, Double4 byTangentU, Double4 byTangentV)
        {
            if (!(shortfall > 0))
                return;
            Span<double> row = system.AddRow(Lanes.All(scale * shortfall));
            motion.AddTo(row, at with { U = at.U + ProbeStep }, byTangentU * (scale / ProbeStep));
            motion.AddTo(row, at with { V = at.V + ProbeStep }, byTangentV * (scale / ProbeStep));
            motion.AddTo(row, at, (byTangentU + byTangentV) * (-scale / ProbeStep));
        }
    }

    private void AddFairing()
    {
        Double4[] net = Array.ConvertAll(fit.Spline.Control, Lanes.Cartesian);
        foreach (Bend bend in cost.Bends)
            AddBend(bend, bend.Of(net), cost.BendStiffness);

        // The ties hold already, so they only keep a step from breaking them.
        double tieStiffness = TieDominance * fit.Points.Length / (net.Length * cost.Unit * cost.Unit);
        foreach (Bend tie in unknowns.Rules.Ties)
            AddBend(tie, Double4.Zero, tieStiffness);
    }

    /// <summary>A control point's moves are at right angles, so a bend couples only moves of the same number.</summary>
    private void AddBend(Bend bend, Double4 bending, double stiffness)
    {
        int[] controls = bend.Controls;
        for (int i = 0; i < controls.Length; i++)
        {
            for (int move = 0; move < unknowns.Moves; move++)
            {
                int row = unknowns.OfMove(controls[i], move);
                Double4 pull = unknowns.Direction(controls[i], move) * (stiffness * bend.Factors[i]);
                rightSide[row] -= Lanes.All(pull.Dot(bending));
                for (int j = 0; j <= i; j++)
                {
                    double coupling = pull.Dot(unknowns.Direction(controls[j], move));
                    normal[row, unknowns.OfMove(controls[j], move)] += bend.Factors[j] * coupling;
                }
            }
        }
    }

    private readonly record struct CellSample(Double4 Point, Uv At, double Weight, Held Held);
}
