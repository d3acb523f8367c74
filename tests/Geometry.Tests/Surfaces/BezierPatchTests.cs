namespace Metaheur.Geometry.Tests;

public class BezierPatchTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_normals_of_every_quarter_point_as_the_surface_does(bool isRational)
    {
        var control = new Double4[5 * 6];
        for (int k = 0; k < control.Length; k++)
        {
            Double4 point = Vector256.Create(Math.Sin(k), Math.Cos(k * k), Math.Sin(3 * k), 0);
            control[k] = point.Homogeneous(isRational ? 1.5 + Math.Cos(k) : 1);
        }
        var spline = new TensorSpline(2, 3, [0, 0, 0, 0.2, 0.7, 1, 1, 1], [0, 0, 0, 0, 0.4, 0.6, 1, 1, 1, 1], control);
        var surface = new PiecewiseSurface(spline);

        int parts = 0;
        bool ComparesTheSmallest(BezierPatch part, int subdivisionsLeft)
        {
            Double4 miss = part.Coefficients[0].Direction() - surface.JetAt(part.Start).Area.Direction();
            Assert.InRange(miss.Length(), 0, 1e-9);
            parts += subdivisionsLeft == 0 ? 1 : 0;
            return subdivisionsLeft == 0;
        }

        foreach (BezierPatch cell in BezierPatch.CellsOf(spline))
            Assert.Null(cell.Normals(isRational).FindFailing(ComparesTheSmallest, depth: 2));
        Assert.Equal(9 * 16, parts);
    }
}
