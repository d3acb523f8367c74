namespace Metaheur.Runner;

/// <summary>One of several equal shares of an experiment's runs, dealt like cards. <paramref name="Index"/> counts from 1.</summary>
internal readonly record struct Shard(int Index, int Count)
{
    public static Shard Whole => new(1, 1);

    public static Shard Parse(string text) =>
        text.Split('/') is [var first, var second]
        && int.TryParse(first, CultureInfo.InvariantCulture, out int index)
        && int.TryParse(second, CultureInfo.InvariantCulture, out int count)
        && index >= 1
        && index <= count
            ? new Shard(index, count)
            : throw new InputException($"a shard is I/N with I from 1 to N, such as 2/8, not '{text}'");

    /// <summary>The one of so many shards that a run falls to. Pairings count from 0, and their runs from 1.</summary>
    public static Shard Of(int pairing, int run, int runs, int count) =>
        new(1 + (int)((((long)pairing * runs) + run - 1) % count), count);

    public override string ToString() => $"{Index}/{Count}";
}
