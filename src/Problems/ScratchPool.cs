using System.Collections.Concurrent;
using System.Numerics;

namespace Metaheur.Problems;

/// <summary>
/// Lends each thread working memory, so that a problem can be both thread-safe and free of allocation.
/// Each thread has a place of its own to keep it, since anything shared would pass between cores at every evaluation.
/// </summary>
internal sealed class ScratchPool<T>(Func<T> create)
    where T : class
{
    /// <summary>Places are this many references apart, which is two cache lines.</summary>
    private const int Stride = 16;

    private readonly T?[] places = new T?[Stride * PlaceCount()];

    /// <summary>For threads that happen to share a place.</summary>
    private readonly ConcurrentBag<T> displaced = [];

    public Lease Borrow()
    {
        // Mid-stride, so that no place shares a cache line with the array's length, which all threads read.
        int place = ((Environment.CurrentManagedThreadId * Stride) + (Stride / 2)) & (places.Length - 1);
        T? item = Interlocked.Exchange(ref places[place], null);
        if (item is null && !displaced.TryTake(out item))
            item = create();
        return new Lease(this, place, item);
    }

    /// <summary>
    /// Well over the number of cores, so that threads seldom share one, and a power of two, for a mask.
    /// </summary>
    private static uint PlaceCount() => BitOperations.RoundUpToPowerOf2((uint)(2 * Environment.ProcessorCount) + 8);

    public readonly struct Lease(ScratchPool<T> pool, int place, T item) : IDisposable
    {
        public T Item => item;

        public void Dispose()
        {
            if (Interlocked.CompareExchange(ref pool.places[place], item, null) is not null)
                pool.displaced.Add(item);
        }
    }
}
