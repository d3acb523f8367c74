using System.Runtime.ExceptionServices;

namespace Metaheur.Geometry;

internal static class Workers
{
    private const int Chunk = 1024;

    /// <summary>Shares a range of indices among threads, as runs from a first index to an end.</summary>
    public static void ForChunks(int count, int threads, Action<int, int> job) =>
        For((count + Chunk - 1) / Chunk, threads, k => job(k * Chunk, Math.Min(count, (k + 1) * Chunk)));

    /// <summary>Runs independent jobs on up to so many threads. If some throw, the first of them by index is rethrown as it was.</summary>
    public static void For(int count, int threads, Action<int> job)
    {
        if (threads <= 1 || count <= 1)
        {
            for (int i = 0; i < count; i++)
                job(i);
            return;
        }
        var errors = new ExceptionDispatchInfo?[count];
        int taken = -1;
        Parallel.For(0, Math.Min(threads, count), _ =>
        {
            for (int i; (i = Interlocked.Increment(ref taken)) < count; )
            {
                try
                {
                    job(i);
                }
                catch (Exception error)
                {
                    errors[i] = ExceptionDispatchInfo.Capture(error);
                    return;
                }
            }
        });
        Array.Find(errors, error => error is not null)?.Throw();
    }
}
