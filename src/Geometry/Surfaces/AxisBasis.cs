using System.Runtime.CompilerServices;

namespace Metaheur.Geometry;

/// <summary>
/// The basis of one direction of a surface, tabulated as the polynomials of <see cref="SpanBasis"/>. A cell is a span
/// counted from 0, which is also the index of its first control point.
/// </summary>
internal sealed class AxisBasis
{
    /// <summary>With so many slots to a cell, few hold a knot, and finding a cell seldom takes a step.</summary>
    private const int SlotsPerCell = 16;

    private readonly double[] coefficients;
    private readonly double[] middles;
    private readonly double[] stretches;

    // The first and the last cell that are not empty.
    private readonly int firstCell = -1;
    private readonly int lastCell;

    /// <summary>The domain is cut into equal slots. This is the first cell that reaches into each.</summary>
    private readonly int[] cellOfSlot;
    private readonly double slotsPerUnit;

    public AxisBasis(int degree, double[] knots)
    {
        Order = degree + 1;
        Knots = knots;
        Cells = knots.Length - (2 * degree) - 1;
        coefficients = new double[Cells * Order * Order];
        middles = new double[Cells];
        stretches = new double[Cells];
        var basis = new SpanBasis(degree);
        for (int cell = 0; cell < Cells; cell++)
        {
            if (Width(cell) == 0)
                continue;
            if (firstCell < 0)
                firstCell = cell;
            lastCell = cell;
            basis.Load(knots, cell + degree);
            middles[cell] = basis.Middle;
            stretches[cell] = basis.Stretch;
            for (int j = 0; j < Order; j++)
                basis[j].CopyTo(coefficients.AsSpan(((cell * Order) + j) * Order));
        }

        cellOfSlot = new int[SlotsPerCell * Cells];
        slotsPerUnit = cellOfSlot.Length / (End - Start);
        int reached = firstCell;
        for (int slot = 0; slot < cellOfSlot.Length; slot++)
        {
            while (reached < lastCell && SlotOf(Knots[reached + Order]) < slot)
                reached++;
            cellOfSlot[slot] = reached;
        }
    }

    /// <summary>The degree plus one.</summary>
    public int Order { get; }

    public int Cells { get; }

    /// <summary>The number of control points.</summary>
    public int Count => Cells + Order - 1;

    public double[] Knots { get; }

    public double Start => Knots[Order - 1];

    public double End => Knots[Count];

    public double Width(int cell) => Knots[cell + Order] - Knots[cell + Order - 1];

    /// <summary>The parameter at a share of a cell.</summary>
    public double At(int cell, double share) => Knots[cell + Order - 1] + (share * Width(cell));

    /// <summary>The cell that holds u, or the nearest one. A knot belongs to the cell that it ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CellOf(double u)
    {
        int cell = cellOfSlot[SlotOf(u)];
        while (Knots[cell + Order] < u && cell < lastCell)
            cell++;
        return cell;
    }

    /// <summary>The cell's own variable s, from −1 to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Local(int cell, double u) => (u - middles[cell]) * stretches[cell];

    /// <summary>ds/du.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Stretch(int cell) => stretches[cell];

    /// <summary>The coefficient of a power in the cell's j-th function.</summary>
    public double Coefficient(int cell, int j, int power) => coefficients[(((cell * Order) + j) * Order) + power];

    /// <summary>Writes the cell's functions at u, by Horner's rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Values(int cell, double u, Span<double> values)
    {
        double s = Local(cell, u);
        ReadOnlySpan<double> table = coefficients.AsSpan(cell * Order * Order, Order * Order);
        for (int j = 0; j < values.Length; j++)
        {
            double value = 0;
            for (int power = Order - 1; power >= 0; power--)
                value = (value * s) + table[power];
            values[j] = value;
            table = table[Order..];
        }
    }

    /// <summary>Parameters that divide each cell evenly, at least so many to a cell and in all.</summary>
    public double[] Samples(int perCell, int inAll)
    {
        int steps = Math.Max(perCell, (inAll + Cells - 1) / Cells);
        var samples = new double[(Cells * steps) + 1];
        int count = 0;
        for (int k = 0; k < samples.Length; k++)
        {
            double u = k == samples.Length - 1 ? End : At(k / steps, (double)(k % steps) / steps);

            // An empty cell repeats its knot.
            if (count > 0 && u == samples[count - 1])
                continue;
            samples[count] = u;
            count++;
        }
        return samples[..count];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SlotOf(double u) => Math.Clamp((int)((u - Start) * slotsPerUnit), 0, cellOfSlot.Length - 1);
}
