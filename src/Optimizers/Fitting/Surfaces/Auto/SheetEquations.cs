namespace Metaheur.Optimizers;

/// <summary>The Gauss–Newton model of a sheet's cost. A point that may slide pulls only along the normal, so its parameters need no unknowns.</summary>
internal sealed class SheetEquations
{
    private const double ProbeStep = 1e-5;

    private readonly CellAssembler assembler = new();
    private readonly BandMatrix normal = new(),
        factor = new();
    private Double4[] forces = [];
    private Sheet sheet = null!;
    private SheetCost cost = null!;
    private SheetVariables variables = null!;

    /// <summary>The multiplications that building and solving take, roughly.</summary>
    public static long WorkOf(Sheet sheet, SheetVariables variables) =>
        ((long)variables.Count * variables.HalfWidth * variables.HalfWidth / 2)
        + ((long)sheet.Points.Length * (2500 + (variables.PerCell * variables.PerCell / 3)));

    /// <summary>That of the equations as last loaded.</summary>
    public long Work => WorkOf(sheet, variables);

    public void Load(Sheet measured, SheetCost measure, SheetVariables unknowns)
    {
        (sheet, cost, variables, forces) = (measured, measure, unknowns, new Double4[unknowns.Count]);
        normal.Reset(variables.Count, variables.HalfWidth, fullRows: variables.Count - variables.FirstKnot);
        assembler.Assemble(
            sheet.Surface.U,
            sheet.Surface.V,
            [.. sheet.Feet, .. cost.Guards.Probes],
            variables.PerCell,
            AddCell,
            normal,
            forces,
            cost.Threads
        );
        AddFairing();
    }

    /// <summary>The surface after a damped step, and the fall in cost that the model predicts.</summary>
    public (TensorSpline? Moved, double Predicted) Step(double damping)
    {
        // Each unknown is damped as if it moved its share of the points, a weight by a cell's width.
        factor.CopyFrom(normal);
        double mass =
            damping
            * Math.Min(sheet.Cost, sheet.Points.Length)
            * (cost.Power - 1)
            / (sheet.Spline.Control.Length * cost.Unit * cost.Unit);
        for (int i = 0; i < variables.Count; i++)
            factor[i, i] +=
                mass
                * (
                    i >= variables.FirstKnot ? Math.Sqrt(sheet.Cells)
                    : i % variables.Stride == variables.Moves ? 1.0 / sheet.Cells
                    : 1
                );
        if (!factor.TryFactor())
            return (null, 0);
        double[] force = Array.ConvertAll(forces, lanes => lanes[0]),
            step = [.. force];
        factor.Solve(step);
        return Vectors.AllFinite(step) ? (variables.Moved(step), Vectors.Dot(step, force)) : (null, 0);
    }

    private void AddCell(int cellU, int cellV, ReadOnlySpan<int> items, CellSystem system)
    {
        var motion = new CellMotion(sheet.Surface, variables, cellU, cellV, system.Unknowns);
        foreach (int item in items)
        {
            int probe = item - sheet.Feet.Length;
            Uv at = probe < 0 ? sheet.Feet[item] : cost.Guards.Probes[probe];
            SurfaceJet jet = sheet.Surface.JetAt(cellU, cellV, at);
            if (probe < 0)
                AddPoint(item, at, jet, motion, system);
            else
                AddProbe(probe, at, jet, motion, system);
        }
    }

    private void AddPoint(int point, Uv at, in SurfaceJet jet, CellMotion motion, CellSystem system)
    {
        Double4 offset = (sheet.Points[point] - jet.Point) / cost.Unit;
        double scale = Math.Sqrt(
            sheet.Weights[point] * PowerNorm.Emphasis(offset.SquaredLength(), cost.Power) * (cost.Power - 1)
        );
        void Pull(Double4 direction) =>
            motion.AddTo(
                system.AddRow(Lanes.All(offset.Dot(direction) * scale / (cost.Power - 1))),
                at,
                direction * (scale / cost.Unit)
            );
        if (scale < 1e-5)
            return;
        if (!cost.Task.MeasuresClosest)
        {
            for (int axis = 0; axis < cost.Task.Data.Dimension; axis++)
                Pull(Double4.Zero.WithElement(axis, 1));
            return;
        }

        // A point beyond an edge also pulls that edge outwards.
        Double4 up = jet.Area.Direction();
        Pull(up);
        if (at.U is 0 or 1 || at.V is 0 or 1)
            Pull((offset - (up * up.Dot(offset))).Direction());
    }

    private void AddProbe(int probe, Uv at, in SurfaceJet jet, CellMotion motion, CellSystem system)
    {
        double scale = Math.Sqrt(cost.GuardStiffness);
        if (cost.Guards.WayBack(jet.Point) is var back && back != Double4.Zero)
            motion.AddTo(
                system.AddRow(Lanes.All(scale * back.Length() / SheetCost.ReachScale)),
                at,
                back.Direction() * (scale / SheetCost.ReachScale)
            );

        // The area is a cross product of two tangents, and each tangent is the difference of two nearby points.
        Bearing bearing = cost.Guards.BearingAt(probe);
        Double4 folds = bearing.Folds(jet);
        AddFold(folds[0], jet.AlongV.Cross(bearing.Facing), bearing.Facing.Cross(jet.AlongU));
        AddFold(folds[1], bearing.AlongU, Double4.Zero);
        AddFold(folds[2], Double4.Zero, bearing.AlongV);

        void AddFold(double fold, Double4 byU, Double4 byV)
        {
            if (!(fold > 0))
                return;
            Span<double> row = system.AddRow(Lanes.All(scale * fold));
            motion.AddTo(row, at with { U = at.U + ProbeStep }, byU * (scale / ProbeStep));
            motion.AddTo(row, at with { V = at.V + ProbeStep }, byV * (scale / ProbeStep));
            motion.AddTo(row, at, (byU + byV) * (-scale / ProbeStep));
        }
    }

    private void AddFairing()
    {
        Double4[] net = Array.ConvertAll(sheet.Spline.Control, Lanes.Cartesian);
        foreach (Bend bend in cost.Bends)
        {
            (Double4 bent, int[] controls) = (bend.Of(net), bend.Controls);
            for (int k = 0; k < controls.Length * variables.Moves; k++)
            {
                var (i, move) = int.DivRem(k, variables.Moves);
                Double4 pull = variables.Direction(controls[i], move) * (cost.BendStiffness * bend.Factors[i]);
                forces[(controls[i] * variables.Stride) + move] -= Lanes.All(pull.Dot(bent));
                for (int j = 0; j <= i; j++)
                    normal[(controls[i] * variables.Stride) + move, (controls[j] * variables.Stride) + move] +=
                        bend.Factors[j] * pull.Dot(variables.Direction(controls[j], move));
            }
        }
    }
}
