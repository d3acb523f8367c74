using System.Runtime.CompilerServices;

namespace Metaheur.Geometry;

/// <summary>
/// The basis of one direction of a surface, tabulated as the polynomials of <see cref="SpanBasis"/>. A cell is a span
/// counted from 0, which is also the index of its first control point.
/// </summary>
internal sealed class AxisBasis
{
    private readonly double[] coefficients;
    private readonly double[] middles;
    private readonly double[] stretches;

    // The first and the last cell that are not empty.
    private readonly int firstCell = -1;
    private readonly int lastCell;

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
        ReadOnlySpan<double> borders = Knots.AsSpan(Order + firstCell, lastCell - firstCell);
        return firstCell + Monotone.FirstAtOrAbove(borders, u);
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
        List<double> samples = [];
        for (int cell = 0; cell < Cells; cell++)
        {
            for (int step = 0; step < steps; step++)
                samples.Add(At(cell, (double)step / steps));
        }
        samples.Add(End);

        // An empty cell repeats its knot.
        return [.. samples.Distinct()];
    }
}
