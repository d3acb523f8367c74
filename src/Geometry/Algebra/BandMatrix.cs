using System.Runtime.CompilerServices;

namespace Metaheur.Geometry;

/// <summary>
/// A symmetric band matrix and its L·D·Lᵀ factor. Its last rows may be full, which causes no other fill: they
/// couple a closed curve's end to its start, or a surface's knots to all its control points.
/// </summary>
internal sealed class BandMatrix
{
    // The lower triangle is stored row by row, each from its first column to the diagonal, so that (row, column) is at
    // rowOrigin[row] + column. Factoring overwrites the entries left of the diagonal with L.
    private double[] entries = [];
    private int[] firstColumn = [];
    private int[] rowOrigin = [];

    /// <summary>D⁻¹.</summary>
    private double[] inversePivots = [];

    /// <summary>The row of L·D that is being factored.</summary>
    private double[] scaledRow = [];
    private int entryCount;
    private (int Size, int HalfWidth, int FullRows) shape;

    public int Size => shape.Size;

    /// <summary>The entry at (row, column), which is also the one at (column, row).</summary>
    public ref double this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref entries[row >= column ? rowOrigin[row] + column : rowOrigin[column] + row];
    }

    /// <summary>Zeroes the matrix at a new shape, keeping its memory. A cyclic band wraps round its ends.</summary>
    public void Reset(int size, int halfWidth, bool cyclic = false, int fullRows = 0)
    {
        if (cyclic)
            fullRows = halfWidth;
        if (shape != (size, halfWidth, fullRows))
            Arrange(size, halfWidth, fullRows);
        entries.AsSpan(0, entryCount).Clear();
    }

    public void CopyFrom(BandMatrix other)
    {
        if (shape != other.shape)
            Arrange(other.Size, other.shape.HalfWidth, other.shape.FullRows);
        other.entries.AsSpan(0, entryCount).CopyTo(entries);
    }

    /// <summary>Fixes one unknown of an open band, moving its column to the right-hand side.</summary>
    public void Pin(int index, Double4 value, Span<Double4> rightSide)
    {
        int last = Math.Min(Size - 1, index + shape.HalfWidth);
        for (int other = firstColumn[index]; other <= last; other++)
        {
            rightSide[other] -= value * this[index, other];
            this[index, other] = 0;
        }
        this[index, index] = 1;
        rightSide[index] = value;
    }

    /// <summary>
    /// Factors in place, a row at a time. False, with the matrix spoilt, if a pivot is not above
    /// <paramref name="smallestPivot"/>.
    /// </summary>
    public bool TryFactor(double smallestPivot = 0)
    {
        // Locals stay in registers, where fields would be read again after every store.
        double[] values = entries;
        double[] scaled = scaledRow;
        double[] inverse = inversePivots;
        for (int row = 0; row < Size; row++)
        {
            int first = firstColumn[row];
            int origin = rowOrigin[row];
            double pivot = values[origin + row];
            for (int column = first; column < row; column++)
            {
                // L[row, column]·D[column] = A[row, column] − Σ L[row, k]·D[k]·L[column, k].
                int from = Math.Max(first, firstColumn[column]);
                ReadOnlySpan<double> thisRow = scaled.AsSpan(from, column - from);
                ReadOnlySpan<double> earlierRow = values.AsSpan(rowOrigin[column] + from);
                double reduced = values[origin + column] - Vectors.Dot(thisRow, earlierRow);
                double multiplier = reduced * inverse[column];
                scaled[column] = reduced;
                values[origin + column] = multiplier;
                pivot -= reduced * multiplier;
            }

            // Negated, so that NaN fails too.
            if (!(pivot > smallestPivot))
                return false;
            inverse[row] = 1 / pivot;
        }
        return true;
    }

    /// <summary>Replaces a right-hand side with the solution, after factoring: through L, D and Lᵀ in turn.</summary>
    public void Solve(Span<double> x)
    {
        for (int row = 0; row < Size; row++)
            x[row] -= Vectors.Dot(LeftOfDiagonal(row), x[firstColumn[row]..]);
        for (int row = 0; row < Size; row++)
            x[row] *= inversePivots[row];
        for (int row = Size - 1; row > 0; row--)
            Vectors.AddScaled(x[firstColumn[row]..row], -x[row], LeftOfDiagonal(row));
    }

    /// <summary>Solves for every coordinate at once.</summary>
    public void Solve(Span<Double4> x)
    {
        double[] values = entries;
        for (int row = 0; row < Size; row++)
        {
            Double4 sum = x[row];
            int origin = rowOrigin[row];
            for (int column = firstColumn[row]; column < row; column++)
                sum = Lanes.Fma(x[column], -values[origin + column], sum);
            x[row] = sum;
        }
        for (int row = 0; row < Size; row++)
            x[row] *= inversePivots[row];
        for (int row = Size - 1; row > 0; row--)
        {
            Double4 minusSolved = -x[row];
            int origin = rowOrigin[row];
            for (int column = firstColumn[row]; column < row; column++)
                x[column] = Lanes.Fma(minusSolved, values[origin + column], x[column]);
        }
    }

    private ReadOnlySpan<double> LeftOfDiagonal(int row) =>
        entries.AsSpan(rowOrigin[row] + firstColumn[row], row - firstColumn[row]);

    private void Arrange(int size, int halfWidth, int fullRows)
    {
        shape = (size, halfWidth, fullRows);
        Vectors.Reserve(ref firstColumn, size);
        Vectors.Reserve(ref rowOrigin, size);
        Vectors.Reserve(ref inversePivots, size);
        Vectors.Reserve(ref scaledRow, size);
        entryCount = 0;
        for (int row = 0; row < size; row++)
        {
            bool isFull = row >= size - fullRows;
            firstColumn[row] = isFull ? 0 : Math.Max(0, row - halfWidth);
            rowOrigin[row] = entryCount - firstColumn[row];
            entryCount = checked(entryCount + row - firstColumn[row] + 1);
        }
        Vectors.Reserve(ref entries, entryCount);
    }
}
