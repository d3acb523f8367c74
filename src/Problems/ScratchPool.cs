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
    /// <summary>Places are two cache lines apart.</summary>
    private const int Stride = 16;

    private readonly T?[] places = new T?[
        Stride * BitOperations.RoundUpToPowerOf2((uint)(2 * Environment.ProcessorCount) + 8)
    ];

    /// <summary>For threads that happen to share a place.</summary>
    private readonly ConcurrentBag<T> displaced = [];

    public Lease Borrow()
    {
        int place = ((Environment.CurrentManagedThreadId * Stride) + (Stride / 2)) & (places.Length - 1);
        return new Lease(
            this,
            place,
            Interlocked.Exchange(ref places[place], null) ?? (displaced.TryTake(out T? item) ? item : create())
        );
    }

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
