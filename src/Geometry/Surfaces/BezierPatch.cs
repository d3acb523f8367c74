namespace Metaheur.Geometry;

/// <summary>
/// A polynomial over a rectangle of parameters, in Bernstein form. Its values lie in the convex hull of its
/// coefficients, and the hull closes in on them as the patch is quartered. So what holds for all the coefficients is
/// proved for the whole patch.
/// </summary>
/// <param name="Rows">The degree in u, plus one.</param>
/// <param name="Columns">The degree in v, plus one.</param>
/// <param name="Coefficients">Row by row.</param>
/// <param name="Start">The rectangle's least parameters.</param>
/// <param name="End">Its largest.</param>
internal sealed record BezierPatch(int Rows, int Columns, Double4[] Coefficients, Uv Start, Uv End)
{
    public Uv Middle => new((Start.U + End.U) / 2, (Start.V + End.V) / 2);

    /// <summary>The cells of a clamped surface, with homogeneous coefficients.</summary>
    public static IEnumerable<BezierPatch> CellsOf(TensorSpline spline)
    {
        TensorSpline net = spline.WithKnots(
            MissingRepeats(spline.KnotsU, spline.DegreeU),
            MissingRepeats(spline.KnotsV, spline.DegreeV)
        );
        int rows = net.DegreeU + 1;
        int columns = net.DegreeV + 1;
        for (int i = 0; i + rows <= net.CountU; i++)
        {
            for (int j = 0; j + columns <= net.CountV; j++)
            {
                var start = new Uv(net.KnotsU[i + rows - 1], net.KnotsV[j + columns - 1]);
                var end = new Uv(net.KnotsU[i + rows], net.KnotsV[j + columns]);
                if (start.U == end.U || start.V == end.V)
                    continue;
                var coefficients = new Double4[rows * columns];
                for (int row = 0; row < rows; row++)
                    Array.Copy(net.Control, ((i + row) * net.CountV) + j, coefficients, row * columns, columns);
                yield return new BezierPatch(rows, columns, coefficients, start, end);
            }
        }
    }

    /// <summary>
    /// For a cell of a surface, a positive multiple of Su × Sv. With S = A / w, that is
    /// w·(Au × Av) + wu·(Av × A) + wv·(A × Au). A polynomial surface needs only the first cross product.
    /// </summary>
    public BezierPatch Normals(bool isRational)
    {
        BezierPatch alongU = DerivativeInU();
        BezierPatch alongV = Transposed().DerivativeInU().Transposed();
        BezierPatch area = alongU.Times(alongV, Lanes.Cross);
        if (!isRational)
            return area;

        static Double4 Weighted(Double4 vector, Double4 homogeneous) => vector * homogeneous.Weight();
        BezierPatch sum = area.Times(this, Weighted);
        BezierPatch second = alongV.Times(this, Lanes.Cross).Times(alongU, Weighted);
        BezierPatch third = Times(alongU, Lanes.Cross).Times(alongV, Weighted);
        for (int k = 0; k < sum.Coefficients.Length; k++)
            sum.Coefficients[k] += second.Coefficients[k] + third.Coefficients[k];
        return sum;
    }

    /// <summary>
    /// A part of the patch that does not pass a test even after so many quarterings, or null if it is covered by
    /// parts that do.
    /// </summary>
    /// <param name="passes">Takes a part, and how many more times it could be quartered.</param>
    /// <param name="depth">The most quarterings.</param>
    public BezierPatch? FindFailing(Func<BezierPatch, int, bool> passes, int depth)
    {
        if (passes(this, depth))
            return null;
        if (depth == 0)
            return this;
        foreach (BezierPatch half in HalvesInU())
        {
            foreach (BezierPatch quarter in half.Transposed().HalvesInU())
            {
                if (quarter.Transposed().FindFailing(passes, depth - 1) is { } failing)
                    return failing;
            }
        }
        return null;
    }

    /// <summary>The knots to add so that each interior one is repeated as often as the degree.</summary>
    private static double[] MissingRepeats(double[] knots, int degree)
    {
        List<double> missing = [];
        int first = 0;
        while (first < knots.Length)
        {
            int end = first + 1;
            while (end < knots.Length && knots[end] == knots[first])
                end++;
            for (int repeats = end - first; repeats < degree; repeats++)
                missing.Add(knots[first]);
            first = end;
        }
        return missing.ToArray();
    }

    /// <summary>The product of the two binomial coefficients of each term.</summary>
    private static double[] Binomials(int rows, int columns)
    {
        var products = new double[rows * columns];
        double ofRow = 1;
        for (int i = 0; i < rows; i++)
        {
            double product = ofRow;
            for (int j = 0; j < columns; j++)
            {
                products[(i * columns) + j] = product;
                product = product * (columns - 1 - j) / (j + 1);
            }
            ofRow = ofRow * (rows - 1 - i) / (i + 1);
        }
        return products;
    }

    private BezierPatch Transposed()
    {
        var transposed = new Double4[Coefficients.Length];
        for (int i = 0; i < Rows; i++)
        {
            for (int j = 0; j < Columns; j++)
                transposed[(j * Rows) + i] = Coefficients[(i * Columns) + j];
        }
        return new BezierPatch(Columns, Rows, transposed, new Uv(Start.V, Start.U), new Uv(End.V, End.U));
    }

    /// <summary>Up to a positive factor.</summary>
    private BezierPatch DerivativeInU()
    {
        var differences = new Double4[(Rows - 1) * Columns];
        for (int k = 0; k < differences.Length; k++)
            differences[k] = Coefficients[k + Columns] - Coefficients[k];
        return this with { Rows = Rows - 1, Coefficients = differences };
    }

    /// <summary>Coefficients that include their binomials multiply like those of powers.</summary>
    private BezierPatch Times(BezierPatch other, Func<Double4, Double4, Double4> multiply)
    {
        int rows = Rows + other.Rows - 1;
        int columns = Columns + other.Columns - 1;
        double[] own = Binomials(Rows, Columns);
        double[] others = Binomials(other.Rows, other.Columns);
        var product = new Double4[rows * columns];
        for (int k = 0; k < own.Length; k++)
        {
            Double4 factor = Coefficients[k] * own[k];
            int corner = (k / Columns * columns) + (k % Columns);
            for (int i = 0; i < other.Rows; i++)
            {
                for (int j = 0; j < other.Columns; j++)
                {
                    int term = (i * other.Columns) + j;
                    product[corner + (i * columns) + j] += multiply(factor, other.Coefficients[term]) * others[term];
                }
            }
        }

        double[] divisors = Binomials(rows, columns);
        for (int k = 0; k < product.Length; k++)
            product[k] /= divisors[k];
        return new BezierPatch(rows, columns, product, Start, End);
    }

    /// <summary>De Casteljau's algorithm, on all the columns at once.</summary>
    private BezierPatch[] HalvesInU()
    {
        var first = new Double4[Coefficients.Length];
        Double4[] second = [.. Coefficients];
        for (int level = 0; level < Rows; level++)
        {
            Array.Copy(second, 0, first, level * Columns, Columns);
            for (int k = 0; k < (Rows - 1 - level) * Columns; k++)
                second[k] = (second[k] + second[k + Columns]) * 0.5;
        }
        return
        [
            new BezierPatch(Rows, Columns, first, Start, End with { U = Middle.U }),
            new BezierPatch(Rows, Columns, second, Start with { U = Middle.U }, End),
        ];
    }
}
