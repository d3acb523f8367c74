using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Metaheur.Geometry.Tests;

/// <summary>The entries are small whole numbers, so every product is exact.</summary>
public class SmallMatrixTests
{
    private static readonly Quad Counting = QuadOf((i, j) => (4 * i) + j);
    private static readonly Quad Rows = QuadOf((i, j) => (i * i * i) + (7 * j) - (i * j));

    /// <summary>Tuned loops elsewhere read a span of doubles as a span of quads.</summary>
    [Fact]
    public void A_quad_is_sixteen_doubles_in_order()
    {
        double[] doubles = [.. Enumerable.Range(0, 16).Select(k => (double)k)];
        Assert.Equal(16 * sizeof(double), Unsafe.SizeOf<Quad>());
        Assert.Equal(Counting, MemoryMarshal.Cast<double, Quad>(doubles)[0]);
    }

    [Fact]
    public void A_matrix_and_its_transpose_multiply_rows()
    {
        Matrix4 matrix = default;
        matrix.Rows = Counting;
        Assert.Equal(Counting, matrix.Rows);
        Assert.Equal(TimesRows((i, j) => (4 * i) + j), matrix.Times(Rows));
        Assert.Equal(TimesRows((i, j) => (4 * j) + i), matrix.TransposeTimes(Rows));
    }

    [Fact]
    public void A_hankel_matrix_multiplies_rows_and_ignores_its_eighth_element()
    {
        Hankel4 matrix = default;
        matrix.Set(Vector256.Create(1.0, 2, 3, 4), Vector256.Create(5, 6, 7, double.NaN));
        Assert.Equal(TimesRows((i, j) => 1 + i + j), matrix.Times(Rows));
    }

    private static Quad TimesRows(Func<int, int, double> entry)
    {
        Double4[] rows = [Rows.A, Rows.B, Rows.C, Rows.D];
        return QuadOf((i, lane) => Enumerable.Range(0, 4).Sum(j => entry(i, j) * rows[j][lane]));
    }

    private static Quad QuadOf(Func<int, int, double> entry)
    {
        Double4 Row(int i) => Vector256.Create(entry(i, 0), entry(i, 1), entry(i, 2), entry(i, 3));
        return new Quad(Row(0), Row(1), Row(2), Row(3));
    }
}
