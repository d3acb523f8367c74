namespace Metaheur.Geometry;

/// <summary>Writes the rows of some items that lie in one cell, and says which unknowns they are about.</summary>
internal delegate void CellRows(int cellU, int cellV, ReadOnlySpan<int> items, CellSystem system);

/// <summary>
/// Builds a surface's normal equations cell by cell. The items are sorted by cell and cut into jobs, each of which
/// fills a small dense <see cref="CellSystem"/>. A batch of jobs is worked on in parallel and then added in a fixed
/// order, so threads change no bit.
/// </summary>
internal sealed class CellAssembler
{
    /// <summary>A crowded cell is shared among threads in parts of this size. It sets the order of the sums.</summary>
    private const int ItemsPerJob = 1024;

    /// <summary>Empirical: enough for jobs of uneven size to keep every thread busy.</summary>
    private const int JobsPerThread = 32;

    /// <summary>Holds the matrices of a batch to about 8 MB.</summary>
    private const int MostEntriesPerBatch = 1_000_000;

    private CellSystem[] systems = [];
    private int[] cellOfItem = [];
    private int[] sortedItems = [];
    private int[] itemCounts = [];
    private int[] nextPlaces = [];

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
        List<Job> jobs = SortIntoJobs(u, v, items);
        ReserveSystems(unknownsPerCell, threads);
        for (int done = 0; done < jobs.Count; done += systems.Length)
        {
            int batch = Math.Min(systems.Length, jobs.Count - done);
            Workers.For(batch, threads, k =>
            {
                Job job = jobs[done + k];
                var (cellU, cellV) = int.DivRem(job.Cell, v.Cells);
                write(cellU, cellV, sortedItems.AsSpan(job.First, job.Count), systems[k]);
                systems[k].Flush();
            });
            foreach (CellSystem system in systems.AsSpan(0, batch))
                system.MoveInto(matrix, rightSide);
        }
    }

    /// <summary>Makes one system for each job of a batch.</summary>
    private void ReserveSystems(int unknownsPerCell, int threads)
    {
        int fitInMemory = MostEntriesPerBatch / (unknownsPerCell * unknownsPerCell);
        int batch = threads == 1 ? 1 : Math.Clamp(fitInMemory, 1, JobsPerThread * threads);
        if (systems.Length == batch && systems[0].Unknowns.Length == unknownsPerCell)
            return;
        systems = new CellSystem[batch];
        for (int k = 0; k < batch; k++)
            systems[k] = new CellSystem(unknownsPerCell);
    }

    /// <summary>A counting sort, which keeps the items of a cell in their order.</summary>
    private List<Job> SortIntoJobs(AxisBasis u, AxisBasis v, ReadOnlySpan<Uv> items)
    {
        Span<int> cells = Vectors.Reserve(ref cellOfItem, items.Length);
        Span<int> counts = Vectors.Reserve(ref itemCounts, u.Cells * v.Cells);
        counts.Clear();
        for (int i = 0; i < items.Length; i++)
        {
            int cell = (u.CellOf(items[i].U) * v.Cells) + v.CellOf(items[i].V);
            cells[i] = cell;
            counts[cell]++;
        }

        List<Job> jobs = [];
        Span<int> next = Vectors.Reserve(ref nextPlaces, counts.Length);
        Sparsest = items.Length;
        int first = 0;
        for (int cell = 0; cell < counts.Length; cell++)
        {
            for (int taken = 0; taken < counts[cell]; taken += ItemsPerJob)
                jobs.Add(new Job(cell, first + taken, Math.Min(ItemsPerJob, counts[cell] - taken)));
            Sparsest = Math.Min(Sparsest, counts[cell]);
            next[cell] = first;
            first += counts[cell];
        }

        Span<int> sorted = Vectors.Reserve(ref sortedItems, items.Length);
        for (int i = 0; i < items.Length; i++)
        {
            ref int place = ref next[cells[i]];
            sorted[place] = i;
            place++;
        }
        return jobs;
    }

    /// <summary>A run of the sorted items, all in one cell.</summary>
    private readonly record struct Job(int Cell, int First, int Count);
}
