using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Metaheur.Geometry;

/// <summary>
/// The dense normal equations of the few unknowns that touch one cell of a surface. Rows wait until there are four, so
/// that the matrix is read and written once for all of them.
/// </summary>
internal sealed class CellSystem
{
    /// <summary><see cref="Flush"/> is unrolled for this many rows.</summary>
    private const int Batch = 4;

    /// <summary>The length of a stored row: the number of unknowns, rounded up to whole blocks of four.</summary>
    private readonly int width;
    private readonly double[] rows;
    private readonly Double4[] targets = new Double4[Batch];

    /// <summary>Only its lower triangle is complete.</summary>
    private readonly double[] matrix;
    private readonly Double4[] rightSide;
    private int pending;

    public CellSystem(int size)
    {
        width = (size + Lanes.Count - 1) / Lanes.Count * Lanes.Count;
        rows = new double[Batch * width];
        matrix = new double[size * width];
        rightSide = new Double4[size];
        Unknowns = new int[size];
    }

    /// <summary>Where each of its unknowns is in the whole system, ascending; −1 for one that is held.</summary>
    public int[] Unknowns { get; }

    /// <summary>A row of zeros to fill in. The target has a lane for each right-hand side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> AddRow(Double4 target)
    {
        if (pending == Batch)
            Flush();
        targets[pending] = target;
        Span<double> row = rows.AsSpan(pending * width, Unknowns.Length);
        pending++;
        return row;
    }

    /// <summary>
    /// Adds row·rowᵀ to the matrix and row·target to the right-hand side, for each waiting row.
    /// Unused rows are zero.
    /// </summary>
    public void Flush()
    {
        ReadOnlySpan<Double4> allBlocks = MemoryMarshal.Cast<double, Double4>(rows);
        int blocksPerRow = width / Lanes.Count;
        for (int i = 0; i < Unknowns.Length; i++)
        {
            Double4 entry0 = Lanes.All(rows[i]);
            Double4 entry1 = Lanes.All(rows[width + i]);
            Double4 entry2 = Lanes.All(rows[(2 * width) + i]);
            Double4 entry3 = Lanes.All(rows[(3 * width) + i]);

            // Row i of the matrix, up to the block that holds its diagonal.
            Span<Double4> wholeRow = MemoryMarshal.Cast<double, Double4>(matrix.AsSpan(i * width, width));
            Span<Double4> sums = wholeRow[..((i / Lanes.Count) + 1)];
            ReadOnlySpan<Double4> row0 = allBlocks[..sums.Length];
            ReadOnlySpan<Double4> row1 = allBlocks.Slice(blocksPerRow, sums.Length);
            ReadOnlySpan<Double4> row2 = allBlocks.Slice(2 * blocksPerRow, sums.Length);
            ReadOnlySpan<Double4> row3 = allBlocks.Slice(3 * blocksPerRow, sums.Length);
            for (int k = 0; k < sums.Length; k++)
            {
                Double4 sum = Lanes.Fma(entry3, row3[k], sums[k]);
                sum = Lanes.Fma(entry2, row2[k], sum);
                sum = Lanes.Fma(entry1, row1[k], sum);
                sums[k] = Lanes.Fma(entry0, row0[k], sum);
            }

            Double4 right = Lanes.Fma(entry3, targets[3], rightSide[i]);
            right = Lanes.Fma(entry2, targets[2], right);
            right = Lanes.Fma(entry1, targets[1], right);
            rightSide[i] = Lanes.Fma(entry0, targets[0], right);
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
