namespace Metaheur.Geometry;

/// <summary>
/// Eigenvalues and eigenvectors of a symmetric matrix. Householder's reflections make the matrix tridiagonal, and
/// implicit QL steps then drive its subdiagonal to zero. Every reflection and rotation is also applied to the identity,
/// which turns it into the eigenvectors. Unlike Math.NET's, it allocates nothing, and it works along rows.
/// </summary>
internal sealed class SymmetricEigen(int size)
{
    /// <summary>A value takes a few steps, so this many means that it will not converge.</summary>
    private const int MostStepsPerValue = 60;

    /// <summary>A subdiagonal entry this small, against the diagonal beside it, is lost in rounding.</summary>
    private const double Negligible = 1e-16;

    private readonly double[][] work = Square(size);

    /// <summary>Entry i couples rows i and i + 1 of the tridiagonal matrix, whose diagonal is in Values.</summary>
    private readonly double[] subdiagonal = new double[size];
    private readonly double[] product = new double[size];

    /// <summary>In no particular order.</summary>
    public double[] Values { get; } = new double[size];

    /// <summary>One unit vector for each value.</summary>
    public double[][] Axes { get; } = Square(size);

    /// <summary>Reads the lower triangle. False if the iteration does not converge, as with NaN.</summary>
    public bool TryDecompose(double[][] matrix)
    {
        Load(matrix);
        for (int row = size - 1; row >= 0; row--)
            Tridiagonalize(row);
        for (int first = 0; first < size; first++)
        {
            if (!TryIsolateValue(first))
                return false;
        }
        return Vectors.AllFinite(Values);
    }

    private static double[][] Square(int size) => [.. Enumerable.Range(0, size).Select(_ => new double[size])];

    private void Load(double[][] matrix)
    {
        Array.Clear(subdiagonal);
        for (int i = 0; i < size; i++)
        {
            Array.Clear(Axes[i]);
            Axes[i][i] = 1;
            for (int j = 0; j <= i; j++)
            {
                double entry = matrix[i][j];
                work[i][j] = entry;
                work[j][i] = entry;
            }
        }
    }

    /// <summary>Reflects the leading block so that this row is zero left of its subdiagonal.</summary>
    private void Tridiagonalize(int row)
    {
        Values[row] = work[row][row];
        if (row == 0)
            return;

        // The reflection is I − u·uᵀ / h, with h = |u|² / 2. The sign of the norm avoids cancellation.
        Span<double> u = work[row].AsSpan(0, row);
        double norm = Math.CopySign(Vectors.Norm(u), u[^1]);
        double h = norm * (norm + u[^1]);
        subdiagonal[row - 1] = -norm;
        if (h == 0)
            return;
        u[^1] += norm;
        ReflectLeadingBlock(u, h);
        ReflectAxes(u, h);
    }

    /// <summary>A −= u·pᵀ + p·uᵀ, where p is A·u / h less half of its part along u.</summary>
    private void ReflectLeadingBlock(ReadOnlySpan<double> u, double h)
    {
        Span<double> p = product.AsSpan(0, u.Length);
        for (int i = 0; i < u.Length; i++)
            p[i] = Vectors.Dot(u, work[i]) / h;
        Vectors.AddScaled(p, -Vectors.Dot(u, p) / (2 * h), u);
        for (int i = 0; i < u.Length; i++)
        {
            Span<double> row = work[i].AsSpan(0, u.Length);
            Vectors.AddScaled(row, -u[i], p);
            Vectors.AddScaled(row, -p[i], u);
        }
    }

    private void ReflectAxes(ReadOnlySpan<double> u, double h)
    {
        Array.Clear(product);
        for (int i = 0; i < u.Length; i++)
            Vectors.AddScaled(product, u[i], Axes[i]);
        for (int i = 0; i < u.Length; i++)
            Vectors.AddScaled(Axes[i], -u[i] / h, product);
    }

    /// <summary>Takes QL steps until this row is coupled to no later one, so that it holds an eigenvalue.</summary>
    private bool TryIsolateValue(int first)
    {
        int steps = 0;
        int last = EndOfBlock(first);
        while (last > first)
        {
            if (steps == MostStepsPerValue)
                return false;
            QlStep(first, last);
            steps++;
            last = EndOfBlock(first);
        }
        return true;
    }

    /// <summary>The first row from this one on that is not coupled to the next.</summary>
    private int EndOfBlock(int first)
    {
        for (int row = first; row < size - 1; row++)
        {
            double scale = Math.Abs(Values[row]) + Math.Abs(Values[row + 1]);
            if (Math.Abs(subdiagonal[row]) <= Negligible * scale)
                return row;
        }
        return size - 1;
    }

    /// <summary>Chases the bulge of one step with Wilkinson's shift up the block, by plane rotations.</summary>
    private void QlStep(int first, int last)
    {
        double[] d = Values;
        double[] e = subdiagonal;

        // The shift, d[first] − belowFirst, is the eigenvalue of the leading 2 by 2 block that is nearer d[first].
        double gap = (d[first + 1] - d[first]) / (2 * e[first]);
        double root = Math.CopySign(Math.Sqrt((gap * gap) + 1), gap);
        double belowFirst = e[first] / (gap + root);

        // Each rotation turns (bulge, lead) into (0, length), and moves some of one diagonal entry to the next.
        double lead = d[last] - d[first] + belowFirst;
        double sine = 1;
        double cosine = 1;
        double moved = 0;
        for (int i = last - 1; i >= first; i--)
        {
            double bulge = sine * e[i];
            double coupling = cosine * e[i];
            double length = Math.Sqrt((bulge * bulge) + (lead * lead));
            e[i + 1] = length;
            sine = length > 0 ? bulge / length : 0;
            cosine = length > 0 ? lead / length : 1;

            double diagonal = d[i + 1] - moved;
            double mixed = ((d[i] - diagonal) * sine) + (2 * cosine * coupling);
            moved = sine * mixed;
            d[i + 1] = diagonal + moved;
            lead = (cosine * mixed) - coupling;
            Vectors.Rotate(Axes[i], Axes[i + 1], cosine, sine);
        }
        d[first] -= moved;
        e[first] = lead;
        e[last] = 0;
    }
}
