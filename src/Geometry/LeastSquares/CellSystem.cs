using System.Runtime.InteropServices;

namespace Metaheur.Geometry;

/// <summary>The dense normal equations of the few unknowns that touch one cell of a surface. Rows are added four at a time.</summary>
internal sealed class CellSystem
{
    private const int Batch = 4;

    private readonly int width;
    private readonly double[] rows,
        matrix;
    private readonly Double4[] targets = new Double4[Batch],
        rightSide;
    private int pending;

    public CellSystem(int size)
    {
        width = (size + Lanes.Count - 1) / Lanes.Count * Lanes.Count;
        (rows, matrix, rightSide, Unknowns) = (
            new double[Batch * width],
            new double[size * width],
            new Double4[size],
            new int[size]
        );
    }

    /// <summary>Where each of its unknowns is in the whole system, ascending; −1 for one that is held.</summary>
    public int[] Unknowns { get; }

    /// <summary>A row of zeros to fill in. The target has a lane for each right-hand side.</summary>
    public Span<double> AddRow(Double4 target)
    {
        if (pending == Batch)
            Flush();
        targets[pending] = target;
        return rows.AsSpan(pending++ * width, Unknowns.Length);
    }

    public void Flush()
    {
        ReadOnlySpan<Double4> all = MemoryMarshal.Cast<double, Double4>(rows);
        int blocks = width / Lanes.Count;
        for (int i = 0; i < Unknowns.Length; i++)
        {
            Double4 a = Lanes.All(rows[i]),
                b = Lanes.All(rows[width + i]),
                c = Lanes.All(rows[(2 * width) + i]),
                d = Lanes.All(rows[(3 * width) + i]);
            Span<Double4> sums = MemoryMarshal.Cast<double, Double4>(matrix.AsSpan(i * width, width))[
                ..((i / Lanes.Count) + 1)
            ];
            ReadOnlySpan<Double4> first = all[..sums.Length],
                second = all.Slice(blocks, sums.Length),
                third = all.Slice(2 * blocks, sums.Length),
                fourth = all.Slice(3 * blocks, sums.Length);
            for (int k = 0; k < sums.Length; k++)
                sums[k] = Lanes.Fma(
                    a,
                    first[k],
                    Lanes.Fma(b, second[k], Lanes.Fma(c, third[k], Lanes.Fma(d, fourth[k], sums[k])))
                );
            rightSide[i] = Lanes.Fma(
                a,
                targets[0],
                Lanes.Fma(b, targets[1], Lanes.Fma(c, targets[2], Lanes.Fma(d, targets[3], rightSide[i])))
            );
        }

        Array.Clear(rows);
        pending = 0;
    }

    /// <summary>Adds these equations to the whole system, and starts afresh.</summary>
    public void MoveInto(BandMatrix whole, Double4[] wholeRightSide)
    {
        for (int i = 0; i < Unknowns.Length; i++)
        {
            if (Unknowns[i] < 0)
                continue;
            wholeRightSide[Unknowns[i]] += rightSide[i];
            for (int j = 0; j <= i; j++)
            {
                if (Unknowns[j] >= 0)
                    whole[Unknowns[i], Unknowns[j]] += matrix[(i * width) + j];
            }
        }

        Array.Clear(matrix);
        Array.Clear(rightSide);
    }
}
