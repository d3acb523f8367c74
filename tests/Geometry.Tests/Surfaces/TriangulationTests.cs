namespace Metaheur.Geometry.Tests;

public class TriangulationTests
{
    [Fact]
    public void A_lattice_in_any_order_and_with_repeats_gives_halves_of_its_squares()
    {
        const int Step = 1000;
        var mesh = new Triangulation();
        for (int k = 0; k < 200; k++)
        {
            var (row, column) = int.DivRem(k * 37 % 100, 10);
            const int Middle = Triangulation.Side / 2;
            Assert.Equal(k < 100, mesh.TryAdd((Middle + (row * Step), Middle + (column * Step))));
        }

        List<long> innerAreas = [];
        for (int edge = 0; edge < mesh.EdgeCount; edge += 3)
        {
            long area = mesh.AreaWith(edge, mesh[mesh.From(edge + 2)]);
            Assert.InRange(area, 1, long.MaxValue);
            if (Enumerable.Range(edge, 3).Min(mesh.From) >= Triangulation.SquareCorners)
                innerAreas.Add(area);
        }
        Assert.Equal(Enumerable.Repeat((long)Step * Step, 2 * 81), innerAreas);
    }
}
