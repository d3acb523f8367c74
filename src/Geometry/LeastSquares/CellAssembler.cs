namespace Metaheur.Geometry;

/// <summary>Writes the rows of some items that lie in one cell, and says which unknowns they are about.</summary>
internal delegate void CellRows(int cellU, int cellV, ReadOnlySpan<int> items, CellSystem system);

/// <summary>Builds a surface's normal equations cell by cell. Cells are worked on in parallel and added in a fixed order, so threads change no bit.</summary>
internal sealed class CellAssembler
{
    private const int ItemsPerJob = 1024;

    private CellSystem[] systems = [];
    private int[] cells = [],
        sorted = [],
        ends = [];

    /// <summary>The fewest items that any cell had.</summary>
    public int Sparsest { get; private set; }

    public void Assemble(
        AxisBasis u,
        AxisBasis v,
        ReadOnlySpan<Uv> items,
        int unknownsPerCell,
        CellRows write,
        BandMatrix matrix,
        Double4[] rightSide,
        int threads
    )
    {
        List<(int Cell, int First, int Count)> jobs = Sort(u, v, items);
        int wave = threads == 1 ? 1 : Math.Clamp(1_000_000 / (unknownsPerCell * unknownsPerCell), 1, 32 * threads);
        if (systems.Length != wave || systems[0].Unknowns.Length != unknownsPerCell)
            systems = [.. Enumerable.Range(0, wave).Select(_ => new CellSystem(unknownsPerCell))];
        for (int done = 0; done < jobs.Count; done += wave)
        {
            int count = Math.Min(wave, jobs.Count - done);
            Workers.For(count, threads, k =>
            {
                var (cell, first, length) = jobs[done + k];
                write(cell / v.Cells, cell % v.Cells, sorted.AsSpan(first, length), systems[k]);
                systems[k].Flush();
            });
            foreach (CellSystem system in systems.AsSpan(0, count))
                system.MoveInto(matrix, rightSide);
        }
    }

    private List<(int Cell, int First, int Count)> Sort(AxisBasis u, AxisBasis v, ReadOnlySpan<Uv> items)
    {
        Vectors.Reserve(ref cells, items.Length);
        Vectors.Reserve(ref sorted, items.Length);
        Span<int> next = Vectors.Reserve(ref ends, u.Cells * v.Cells);
        next.Clear();
        for (int i = 0; i < items.Length; i++)
            next[cells[i] = (u.CellOf(items[i].U) * v.Cells) + v.CellOf(items[i].V)]++;
        List<(int, int, int)> jobs = [];
        Sparsest = items.Length;
        for (int cell = 0, first = 0; cell < next.Length; cell++)
        {
            for (int taken = 0; taken < next[cell]; taken += ItemsPerJob)
                jobs.Add((cell, first + taken, Math.Min(ItemsPerJob, next[cell] - taken)));
            (Sparsest, next[cell], first) = (Math.Min(Sparsest, next[cell]), first, first + next[cell]);
        }

        for (int i = 0; i < items.Length; i++)
            sorted[next[cells[i]]++] = i;
        return jobs;
    }
}
