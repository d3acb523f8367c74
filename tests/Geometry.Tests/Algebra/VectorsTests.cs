namespace Metaheur.Geometry.Tests;

/// <summary>
/// Each tuned loop against its formula, at lengths with and without whole blocks and a remainder. The elements are
/// small whole numbers, so every result is exact.
/// </summary>
public class VectorsTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(7)]
    [InlineData(16)]
    [InlineData(22)]
    public void Each_operation_follows_its_formula(int length)
    {
        double[] Tabulate(Func<int, double> element) => [.. Enumerable.Range(0, length).Select(element)];
        double[] a = Tabulate(i => i + 1);
        double[] b = Tabulate(i => (i * i) - 9);
        double[] c = Tabulate(i => 2 + (i % 3));

        // The operation works on a copy of a.
        void Check(Action<double[]> operation, Func<int, double> formula)
        {
            double[] target = [.. a];
            operation(target);
            Assert.Equal(Tabulate(formula), target);
        }

        Assert.Equal(Tabulate(i => a[i] * b[i]).Sum(), Vectors.Dot(a, b));
        Check(x => Vectors.Scale(x, 3), i => 3 * a[i]);
        Check(x => Vectors.AddScaled(x, 3, b), i => a[i] + (3 * b[i]));
        Check(x => Vectors.AddDifference(x, c, 3, a, b), i => c[i] + (3 * (a[i] - b[i])));
        Check(x => Vectors.AddPull(x, 3, c, a, b), i => a[i] + (3 * c[i] * (a[i] - b[i])));
        Check(x => Vectors.KeepWhereBelow(x, c, 3, b), i => c[i] < 3 ? a[i] : b[i]);
        Check(x => Vectors.Rotate(x, b.ToArray(), 3, 5), i => (3 * a[i]) - (5 * b[i]));
        Check(x => Vectors.Rotate(b.ToArray(), x, 3, 5), i => (5 * b[i]) + (3 * a[i]));
        Check(x => Vectors.Combine(x, [3, 5], [b, c]), i => (3 * b[i]) + (5 * c[i]));
    }
}
