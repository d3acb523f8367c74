namespace Metaheur.Runner;

/// <summary>The keys at the top of an experiment file.</summary>
internal sealed record ExperimentHeader
{
    [Setting("The title of the report; by default the file's name")]
    public string Name { get; init; } = "";

    [Setting("The master seed")]
    public long Seed { get; init; } = 1;

    [Setting("Runs of each optimiser on each problem", Min = 1)]
    public int Runs { get; init; } = 25;

    [InlineSettings]
    public SearchOptions Budget { get; init; } = new();

    [Setting("Results that differ by less than this share are level", Min = 0, Max = 0.5)]
    public double Negligible { get; init; } = 0.001;

    /// <summary>Checks values that were given in code as strictly as those read from text.</summary>
    public void Check()
    {
        if (Budget.Target is { } target && !double.IsFinite(target))
            throw new InputException($"target must be a finite number, not {SettingText.Format(target)}");
        Setting.CheckRanges(this);
    }
}
