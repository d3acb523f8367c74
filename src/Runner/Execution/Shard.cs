namespace Metaheur.Runner;

/// <summary>One of <paramref name="Count"/> equal shares of an experiment's runs, counting from 1.</summary>
internal readonly record struct Shard(int Index, int Count)
{
    public static Shard Whole => new(1, 1);

    public static Shard Parse(string text)
    {
        static int NumberOrZero(string part) =>
            int.TryParse(part, CultureInfo.InvariantCulture, out int number) ? number : 0;

        int[] numbers = Array.ConvertAll(text.Split('/'), NumberOrZero);
        if (numbers is not [int index, int count] || index < 1 || index > count)
            throw new InputException($"a shard is I/N with I from 1 to N, such as 2/8, not '{text}'");
        return new Shard(index, count);
    }

    /// <summary>The shard that a run falls to. Runs are dealt in turn, so slow pairings spread over all.</summary>
    /// <param name="pairing">The pairing's place in the plan, from 0.</param>
    /// <param name="run">The run's number, from 1.</param>
    /// <param name="runs">How many runs each pairing has.</param>
    /// <param name="count">How many shards there are.</param>
    public static Shard Of(int pairing, int run, int runs, int count)
    {
        long earlierRuns = ((long)pairing * runs) + run - 1;
        return new Shard(1 + (int)(earlierRuns % count), count);
    }

    public override string ToString() => $"{Index}/{Count}";
}
