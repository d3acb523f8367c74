using MathNet.Numerics.LinearAlgebra;

namespace Metaheur.Geometry.Tests;

public class JacobiSvdTests
{
    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(5, 5, 1)]
    [InlineData(9, 0, 1)]
    [InlineData(30, 7, 1)]
    [InlineData(30, 30, 0.2)]
    [InlineData(70, 70, 1)]
    public void It_agrees_with_MathNet_whatever_the_rank_and_grading(int size, int rank, double grading)
    {
        var random = new Random(size);
        Matrix<double> Noise() => Matrix<double>.Build.Dense(size, size, (_, _) => random.NextDouble() - 0.5);
        var scales = Matrix<double>.Build.DenseDiagonal(size, size, k => k < rank ? Math.Pow(grading, k) : 0);
        Matrix<double> a = Noise() * scales * Noise();
        Vector<double> b = Noise().Column(0);
        double[][] rows = a.ToRowArrays();
        double[] turnedB = b.ToArray();

        JacobiSvd.Decompose(rows, turnedB);

        Matrix<double> turned = Matrix<double>.Build.DenseOfRowArrays(rows);
        double tolerance = 1e-13 * a.FrobeniusNorm();
        Assert.All(a.Svd().S.Zip(turned.RowNorms(2).OrderDescending()), pair =>
            Assert.Equal(pair.First, pair.Second, tolerance)
        );
        Assert.InRange(((a.Transpose() * a) - (turned.Transpose() * turned)).FrobeniusNorm(), 0, 10 * tolerance);
        Assert.InRange(((b * a) - (Vector<double>.Build.Dense(turnedB) * turned)).L2Norm(), 0, tolerance);
    }
}
