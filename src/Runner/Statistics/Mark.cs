namespace Metaheur.Runner;

/// <summary>The kinds of result, best first. Any of one kind beats any of the next.</summary>
internal enum Tier
{
    /// <summary>It reached a goal. The value is the evaluations that this took.</summary>
    Reached,

    /// <summary>The value is its score.</summary>
    Scored,

    /// <summary>A fit outside its tolerance. The value is its error, in tolerances.</summary>
    Missed,

    /// <summary>It has no result.</summary>
    Failed,
}

/// <summary>A run as it is compared. Only a <see cref="Yardstick"/> says whether two marks differ.</summary>
internal readonly record struct Mark(Tier Tier, double Value) : IComparable<Mark>
{
    public static Mark Failed => new(Tier.Failed, 0);

    public static Mark After(long? evaluations) => evaluations is { } count ? new Mark(Tier.Reached, count) : Failed;

    /// <summary>Nothing lies between two tiers, so a median that falls there is the worse of the two marks.</summary>
    public static Mark Median(IEnumerable<Mark> marks)
    {
        Mark[] ascending = [.. marks.Order()];
        Mark below = ascending[(ascending.Length - 1) / 2];
        Mark above = ascending[ascending.Length / 2];
        return below.Tier == above.Tier ? below with { Value = Quantiles.Of([below.Value, above.Value], 0.5) } : above;
    }

    public int CompareTo(Mark other) => (Tier, Value).CompareTo((other.Tier, other.Value));
}
