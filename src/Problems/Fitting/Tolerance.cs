namespace Metaheur.Problems;

/// <summary>A largest allowed distance, in the data's units or as a percentage of its largest extent.</summary>
public readonly record struct Tolerance : ITextSetting
{
    private readonly double amount;
    private readonly bool isPercent;

    private Tolerance(double amount, bool isPercent)
    {
        if (!(amount > 0 && double.IsFinite(amount)))
            throw new InputException(FormattableString.Invariant($"the tolerance must be above zero, not {amount}"));
        this.amount = amount;
        this.isPercent = isPercent;
    }

    public static implicit operator Tolerance(double distance) => new(distance, isPercent: false);

    public static Tolerance Percent(double percent) => new(percent, isPercent: true);

    public override string ToString() => amount.ToString(CultureInfo.InvariantCulture) + (isPercent ? "%" : "");

    object ITextSetting.Parse(string text) =>
        new Tolerance(SettingText.Number(text.TrimEnd('%'), "tolerance"), text.EndsWith('%'));

    internal double Distance(double extent) => isPercent ? amount / 100 * extent : amount;
}
