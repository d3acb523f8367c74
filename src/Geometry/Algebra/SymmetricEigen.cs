namespace Metaheur.Geometry;

/// <summary>Eigenvalues and vectors by Householder's reduction and implicit QL steps. Unlike Math.NET's, it allocates nothing, and it works along rows.</summary>
internal sealed class SymmetricEigen(int size)
{
    private readonly double[][] work = [.. Enumerable.Range(0, size).Select(_ => new double[size])];
    private readonly double[] offDiagonal = new double[size],
        product = new double[size];

    /// <summary>In no particular order.</summary>
    public double[] Values { get; } = new double[size];

    /// <summary>One unit vector for each value.</summary>
    public double[][] Axes { get; } = [.. Enumerable.Range(0, size).Select(_ => new double[size])];

    /// <summary>Reads the lower triangle. False if the iteration does not converge, as with NaN.</summary>
    public bool TryDecompose(double[][] matrix)
    {
        for (int i = 0; i < size; i++)
        {
            Array.Clear(Axes[i]);
            Axes[i][i] = 1;
            for (int j = 0; j <= i; j++)
                work[i][j] = work[j][i] = matrix[i][j];
        }

        for (int row = size - 1; row >= 0; row--)
            Reduce(row);
        for (int first = 0; first < size; first++)
        {
            for (int steps = 0; EndOfBlock(first) is var last && last > first; steps++)
            {
                if (steps == 60)
                    return false;
                Sweep(first, last);
            }
        }

        return Vectors.AllFinite(Values);
    }

    /// <summary>Reflects the leading block so that this row is zero left of its subdiagonal.</summary>
    private void Reduce(int row)
    {
        Values[row] = work[row][row];
        Span<double> u = work[row].AsSpan(0, row),
            p = product.AsSpan(0, row);
        offDiagonal[size - 1] = 0;
        if (row == 0)
            return;
        double norm = Math.CopySign(Vectors.Norm(u), u[^1]),
            half = norm * (norm + u[^1]);
        offDiagonal[row - 1] = -norm;
        if (half == 0)
            return;
        u[^1] += norm;
        for (int i = 0; i < row; i++)
            p[i] = Vectors.Dot(u, work[i]) / half;
        Vectors.AddScaled(p, -Vectors.Dot(u, p) / (2 * half), u);
        for (int i = 0; i < row; i++)
        {
            Vectors.AddScaled(work[i].AsSpan(0, row), -u[i], p);
            Vectors.AddScaled(work[i].AsSpan(0, row), -p[i], u);
        }

        Array.Clear(product);
        for (int i = 0; i < row; i++)
            Vectors.AddScaled(product, u[i], Axes[i]);
        for (int i = 0; i < row; i++)
            Vectors.AddScaled(Axes[i], -u[i] / half, product);
    }

    private int EndOfBlock(int first)
    {
        int last = first;
        while (
            last < size - 1
            && !(Math.Abs(offDiagonal[last]) <= 1e-16 * (Math.Abs(Values[last]) + Math.Abs(Values[last + 1])))
        )
            last++;
        return last;
    }

    /// <summary>Chases the bulge of one step with Wilkinson's shift up the block.</summary>
    private void Sweep(int first, int last)
    {
        double[] d = Values,
            e = offDiagonal;
        double gap = (d[first + 1] - d[first]) / (2 * e[first]),
            sine = 1,
            cosine = 1,
            taken = 0;
        double lead = d[last] - d[first] + (e[first] / (gap + Math.CopySign(Math.Sqrt((gap * gap) + 1), gap)));
        for (int i = last - 1; i >= first; i--)
        {
            double bulge = sine * e[i],
                kept = cosine * e[i],
                length = e[i + 1] = Math.Sqrt((bulge * bulge) + (lead * lead));
            (sine, cosine) = length > 0 ? (bulge / length, lead / length) : (0, 1);
            double diagonal = d[i + 1] - taken,
                mixed = ((d[i] - diagonal) * sine) + (2 * cosine * kept);
            d[i + 1] = diagonal + (taken = sine * mixed);
            lead = (cosine * mixed) - kept;
            Vectors.Rotate(Axes[i], Axes[i + 1], cosine, sine);
        }

        (d[first], e[first], e[last]) = (d[first] - taken, lead, 0);
    }
}
