namespace Metaheur.Optimizers;

/// <summary>Parents that lost to their trials. <see cref="LShade"/> keeps them to vary its differences.</summary>
internal sealed class ParentArchive(int firstCapacity, int dimension)
{
    // The spare row takes the newcomers to an archive with no capacity.
    private readonly double[][] members = JaggedArray.Zeros(firstCapacity + 1, dimension);
    private int capacity = firstCapacity;

    public int Count { get; private set; }

    public double[] this[int index] => members[index];

    /// <summary>Stores a copy, over a random member if the archive is full.</summary>
    public void Add(double[] parent, Rng random)
    {
        int place = Count;
        if (Count < capacity)
            Count++;
        else
            place = random.Next(Math.Max(capacity, 1));
        parent.CopyTo(members[place], 0);
    }

    public void ShrinkTo(int newCapacity)
    {
        capacity = newCapacity;
        Count = Math.Min(Count, capacity);
    }
}
