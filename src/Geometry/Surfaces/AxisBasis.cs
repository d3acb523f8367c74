using System.Runtime.CompilerServices;

namespace Metaheur.Geometry;

/// <summary>The basis of one direction of a surface, tabulated as polynomials. A cell is a span counted from 0, which is also the index of its first control point.</summary>
internal sealed class AxisBasis
{
    private readonly double[] coefficients,
        middles,
        stretches;
    private readonly int firstCell = -1,
        lastCell;

    public AxisBasis(int degree, double[] knots)
    {
        (Order, Knots, Cells) = (degree + 1, knots, knots.Length - (2 * degree) - 1);
        (coefficients, middles, stretches) = (new double[Cells * Order * Order], new double[Cells], new double[Cells]);
        var basis = new SpanBasis(degree);
        for (int cell = 0; cell < Cells; cell++)
        {
            if (Width(cell) == 0)
                continue;
            basis.Load(knots, cell + degree);
            (middles[cell], stretches[cell], firstCell, lastCell) = (
                basis.Middle,
                basis.Stretch,
                firstCell < 0 ? cell : firstCell,
                cell
            );
            for (int j = 0; j < Order; j++)
                basis[j].CopyTo(coefficients.AsSpan(((cell * Order) + j) * Order));
        }
    }

    public int Order { get; }

    public int Cells { get; }

    public int Count => Cells + Order - 1;

    public double[] Knots { get; }

    public double Start => Knots[Order - 1];

    public double End => Knots[Count];

    public double Width(int cell) => Knots[cell + Order] - Knots[cell + Order - 1];

    /// <summary>The parameter at a share of a cell.</summary>
    public double At(int cell, double share) => Knots[cell + Order - 1] + (share * Width(cell));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CellOf(double u) =>
        firstCell + Monotone.FirstAtOrAbove(Knots.AsSpan(Order + firstCell, lastCell - firstCell), u);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Local(int cell, double u) => (u - middles[cell]) * stretches[cell];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Stretch(int cell) => stretches[cell];

    /// <summary>The coefficient of a power in the cell's j-th function.</summary>
    public double Coefficient(int cell, int j, int power) => coefficients[(((cell * Order) + j) * Order) + power];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Values(int cell, double u, Span<double> values)
    {
        double s = Local(cell, u);
        ReadOnlySpan<double> table = coefficients.AsSpan(cell * Order * Order, Order * Order);
        for (int j = 0; j < values.Length; j++, table = table[Order..])
        {
            double value = 0;
            for (int power = Order - 1; power >= 0; power--)
                value = (value * s) + table[power];
            values[j] = value;
        }
    }

    /// <summary>Parameters that divide each cell evenly, at least so many to a cell and in all.</summary>
    public double[] Samples(int perCell, int inAll)
    {
        int steps = Math.Max(perCell, (inAll + Cells - 1) / Cells);
        return
        [
            .. Enumerable
                .Range(0, Cells * steps)
                .Select(k => At(k / steps, (double)(k % steps) / steps))
                .Append(End)
                .Distinct(),
        ];
    }
}
