using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Metaheur.Geometry;

/// <summary>
/// Heights over a rectangle, joined by Delaunay triangles. A frame of added vertices runs round the rectangle, each at
/// the height of its nearest point. It carries the mesh over empty corners, and prevents slivers along the border.
/// </summary>
internal sealed class HeightMesh
{
    /// <summary>Of more points than this raster has cells, only the first in each cell is kept.</summary>
    private const int ThinningSide = 250;

    /// <summary>The rectangle's longer side takes this share of the triangulation's square.</summary>
    private const double ShareOfSquare = 0.25;

    /// <summary>Each round of insertion takes every so-manyth point. Coarse rounds first keep flips few.</summary>
    private static readonly int[] Strides = [4096, 256, 16, 1];

    private readonly double width;
    private readonly double depth;
    private readonly double unitsPerLength;
    private readonly List<double> heights = [.. new double[Triangulation.SquareCorners]];

    /// <summary>For each cell of a square raster, a triangle to start walking from.</summary>
    private readonly int[] startTriangles;
    private readonly int rasterSide;

    /// <param name="places">Shares of the rectangle's sides.</param>
    /// <param name="values">The height at each.</param>
    /// <param name="width">The length of the side along u.</param>
    /// <param name="depth">The length of the side along v.</param>
    public HeightMesh(Uv[] places, double[] values, double width, double depth)
    {
        this.width = width;
        this.depth = depth;
        unitsPerLength = ShareOfSquare * Triangulation.Side / Math.Max(width, depth);
        int[] kept = Thinned(places);
        IsThinned = kept.Length < places.Length;
        Spacing = Math.Max(Math.Sqrt(width * depth / kept.Length), Math.Max(width, depth) / kept.Length);
        rasterSide = (int)Math.Sqrt(kept.Length);

        AddFrame();
        FrameCount = Triangles.VertexCount;
        foreach (int point in InInsertionOrder(kept, places))
        {
            if (Triangles.TryAdd(Snapped(places[point])))
                heights.Add(values[point]);
        }

        NearestPoints = FindNearestPoints();
        for (int vertex = 0; vertex < FrameCount; vertex++)
            heights[vertex] = heights[NearestPoints[vertex]];
        startTriangles = FindStartTriangles();
    }

    public Triangulation Triangles { get; } = new();

    /// <summary>The distance between points if they were evenly spread.</summary>
    public double Spacing { get; }

    public bool IsThinned { get; }

    /// <summary>The vertices before this one are the frame's.</summary>
    public int FrameCount { get; }

    /// <summary>For each vertex of the frame, that of the nearest point.</summary>
    public int[] NearestPoints { get; }

    /// <summary>Lengths from the rectangle's corner along its sides, and the height.</summary>
    public Double4 this[int vertex]
    {
        get
        {
            var (x, y) = Triangles[vertex];
            double alongU = ((x - (Triangulation.Side / 2)) / unitsPerLength) + (width / 2);
            double alongV = ((y - (Triangulation.Side / 2)) / unitsPerLength) + (depth / 2);
            return Vector256.Create(alongU, alongV, heights[vertex], 0);
        }
    }

    /// <summary>The vertex at one of a triangle's three corners.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Corner(int triangle, int corner) => Triangles.From((3 * triangle) + corner);

    public bool TouchesFrame(int triangle) =>
        Math.Min(Corner(triangle, 0), Math.Min(Corner(triangle, 1), Corner(triangle, 2))) < FrameCount;

    /// <summary>The triangle over a place in the rectangle, and each of its corners' share in that place.</summary>
    public (int Triangle, Double4 Shares) Locate(Uv place)
    {
        (long X, long Y) snapped = Snapped(place);
        int triangle = Triangles.Locate(snapped, startTriangles[RasterCell(place, rasterSide)]);
        double AreaWith(int side) => Triangles.AreaWith((3 * triangle) + side, snapped);
        Double4 areas = Vector256.Create(AreaWith(1), AreaWith(2), AreaWith(0), 0);
        return (triangle, areas / areas.Total());
    }

    public double HeightAt(int triangle, Double4 shares) => Blend(CollectionsMarshal.AsSpan(heights), triangle, shares);

    /// <summary>Interpolates one value for each vertex.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Blend(ReadOnlySpan<double> values, int triangle, Double4 shares) =>
        (shares[0] * values[Corner(triangle, 0)])
        + (shares[1] * values[Corner(triangle, 1)])
        + (shares[2] * values[Corner(triangle, 2)]);

    /// <summary>Cells are numbered to and fro, so that successive ones are neighbours.</summary>
    private static int RasterCell(Uv place, int side)
    {
        int row = Math.Min((int)(place.U * side), side - 1);
        int column = Math.Min((int)(place.V * side), side - 1);
        return (row * side) + (row % 2 == 0 ? column : side - 1 - column);
    }

    private static int[] Thinned(Uv[] places)
    {
        var isTaken = new bool[ThinningSide * ThinningSide];
        bool areFew = places.Length <= isTaken.Length;
        List<int> kept = [];
        for (int point = 0; point < places.Length; point++)
        {
            int cell = RasterCell(places[point], ThinningSide);
            if (areFew || !isTaken[cell])
                kept.Add(point);
            isTaken[cell] = true;
        }
        return [.. kept];
    }

    private IEnumerable<int> InInsertionOrder(int[] points, Uv[] places)
    {
        double AlongRaster(int point) => RasterCell(places[point], rasterSide) + (places[point].V / 2);
        int[] sorted = [.. points.OrderBy(AlongRaster)];
        int coarser = 0;
        foreach (int stride in Strides)
        {
            for (int k = 0; k < sorted.Length; k += stride)
            {
                if (coarser == 0 || k % coarser != 0)
                    yield return sorted[k];
            }
            coarser = stride;
        }
    }

    private (long X, long Y) Snapped(Uv place)
    {
        long FromCentre(double length) => (Triangulation.Side / 2) + (long)Math.Round(length * unitsPerLength);
        return (FromCentre((place.U - 0.5) * width), FromCentre((place.V - 0.5) * depth));
    }

    /// <summary>The frame is one spacing outside the rectangle, and its vertices are about as far apart.</summary>
    private void AddFrame()
    {
        double marginU = Spacing / width;
        double marginV = Spacing / depth;
        Uv[] corners =
        [
            new(-marginU, -marginV),
            new(1 + marginU, -marginV),
            new(1 + marginU, 1 + marginV),
            new(-marginU, 1 + marginV),
        ];
        for (int side = 0; side < corners.Length; side++)
        {
            Uv from = corners[side];
            Uv to = corners[(side + 1) % corners.Length];
            int steps = 2 + (int)Math.Ceiling((side % 2 == 0 ? width : depth) / Spacing);
            for (int step = 0; step < steps; step++)
            {
                double share = (double)step / steps;
                var place = new Uv(Interpolation.Lerp(from.U, to.U, share), Interpolation.Lerp(from.V, to.V, share));
                if (Triangles.TryAdd(Snapped(place)))
                    heights.Add(0);
            }
        }
    }

    /// <summary>Each vertex of the frame tries its neighbours' nearest points, until none finds a nearer.</summary>
    private int[] FindNearestPoints()
    {
        int[] nearest = [.. Enumerable.Repeat(FrameCount, FrameCount)];
        int[] edges = [.. Enumerable.Range(0, Triangles.EdgeCount).Where(edge => Triangles.From(edge) < FrameCount)];
        double Apart(int a, int b) => (this[a] - this[b]).WithElement(2, 0).SquaredLength();

        bool hasImproved = true;
        while (hasImproved)
        {
            hasImproved = false;
            foreach (int edge in edges)
            {
                int vertex = Triangles.From(edge);
                int neighbour = Triangles.To(edge);
                int candidate = neighbour < FrameCount ? nearest[neighbour] : neighbour;
                if (Apart(vertex, candidate) < Apart(vertex, nearest[vertex]))
                {
                    nearest[vertex] = candidate;
                    hasImproved = true;
                }
            }
        }
        return nearest;
    }

    private int[] FindStartTriangles()
    {
        var found = new int[rasterSide * rasterSide];
        int triangle = 0;
        for (int row = 0; row < rasterSide; row++)
        {
            for (int column = 0; column < rasterSide; column++)
            {
                var middle = new Uv((row + 0.5) / rasterSide, (column + 0.5) / rasterSide);
                triangle = Triangles.Locate(Snapped(middle), triangle);
                found[RasterCell(middle, rasterSide)] = triangle;
            }
        }
        return found;
    }
}
