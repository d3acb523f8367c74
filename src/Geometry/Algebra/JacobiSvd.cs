namespace Metaheur.Geometry;

/// <summary>
/// The singular value decomposition A = U·Σ·Vᵀ by Hestenes's one-sided Jacobi method: pairs of rows are turned in their
/// plane until all are orthogonal. The turns make up Uᵀ, and the rows end as Σ·Vᵀ, in no particular order.
/// Math.NET's takes a logarithm and a power from the platform in its test for convergence, so its bits may vary.
/// </summary>
internal static class JacobiSvd
{
    /// <summary>Convergence is quadratic and takes about ten. The limit only guards against endless rounding.</summary>
    private const int MostSweeps = 60;

    private const double Rounding = 1.0 / (1L << 52);

    /// <summary>Replaces A by Σ·Vᵀ, and b by Uᵀ·b.</summary>
    public static void Decompose(double[][] rows, double[] b)
    {
        double[] squares = Array.ConvertAll(rows, row => Vectors.Dot(row, row));

        // A row far below the matrix's rounding has no direction to speak of, and would shrink for ever.
        double negligibleSquare = Rounding * Rounding * Rounding * squares.Sum();
        double orthogonalCosine = Rounding * Math.Sqrt(rows[0].Length);
        bool hasTurned = true;
        for (int sweep = 0; sweep < MostSweeps && hasTurned; sweep++)
        {
            hasTurned = false;
            for (int i = 0; i < rows.Length; i++)
            {
                for (int j = i + 1; j < rows.Length; j++)
                    hasTurned |= TryTurn(i, j);
            }
        }

        bool TryTurn(int i, int j)
        {
            double overlap = Vectors.Dot(rows[i], rows[j]);
            bool isOblique = Math.Abs(overlap) > orthogonalCosine * Math.Sqrt(squares[i]) * Math.Sqrt(squares[j]);
            if (!isOblique || Math.Min(squares[i], squares[j]) <= negligibleSquare)
                return false;

            var (cosine, sine) = SmallerTurn(cotangentOfDouble: (squares[j] - squares[i]) / (2 * overlap));
            Vectors.Rotate(rows[i], rows[j], cosine, sine);
            Vectors.Rotate(b.AsSpan(i, 1), b.AsSpan(j, 1), cosine, sine);
            squares[i] = Vectors.Dot(rows[i], rows[i]);
            squares[j] = Vectors.Dot(rows[j], rows[j]);
            return true;
        }
    }

    /// <summary>The angle of at most 45° whose double has this cotangent.</summary>
    private static (double Cosine, double Sine) SmallerTurn(double cotangentOfDouble)
    {
        double cosecant = Math.Sqrt(1 + (cotangentOfDouble * cotangentOfDouble));
        double tangent = 1 / (cotangentOfDouble + Math.CopySign(cosecant, cotangentOfDouble));
        double cosine = 1 / Math.Sqrt(1 + (tangent * tangent));
        return (cosine, tangent * cosine);
    }
}
