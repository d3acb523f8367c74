using System.Runtime.ExceptionServices;

namespace Metaheur.Geometry;

/// <summary>Parallel loops over independent jobs, which fail in the same way on any number of threads.</summary>
internal static class Workers
{
    /// <summary>Empirical: enough indices to repay handing them to a thread.</summary>
    private const int ChunkLength = 1024;

    /// <summary>Shares a range of indices among threads, as runs from a first index to an end.</summary>
    public static void ForChunks(int count, int threads, Action<int, int> job)
    {
        int chunks = (count + ChunkLength - 1) / ChunkLength;
        For(chunks, threads, chunk =>
        {
            int first = chunk * ChunkLength;
            job(first, Math.Min(count, first + ChunkLength));
        });
    }

    /// <summary>
    /// Runs independent jobs on up to so many threads. If some throw, the first of them by index is rethrown as it was.
    /// </summary>
    public static void For(int count, int threads, Action<int> job)
    {
        if (threads > 1 && count > 1)
        {
            InParallel(count, Math.Min(threads, count), job);
            return;
        }
        for (int i = 0; i < count; i++)
            job(i);
    }

    private static void InParallel(int count, int threads, Action<int> job)
    {
        var errors = new ExceptionDispatchInfo?[count];
        int lastTaken = -1;
        Parallel.For(0, threads, _ => TakeJobs());
        Array.Find(errors, error => error is not null)?.Throw();

        void TakeJobs()
        {
            int index = Interlocked.Increment(ref lastTaken);
            while (index < count)
            {
                try
                {
                    job(index);
                }
                catch (Exception error)
                {
                    errors[index] = ExceptionDispatchInfo.Capture(error);
                    return;
                }
                index = Interlocked.Increment(ref lastTaken);
            }
        }
    }
}
