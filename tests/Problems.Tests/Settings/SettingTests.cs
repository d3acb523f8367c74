namespace Metaheur.Problems.Tests;

public class SettingTests
{
    private static readonly Catalog Catalog = new([]);

    [Theory]
    [InlineData("control-points", "12")]
    [InlineData("tolerance", "0.1%")]
    [InlineData("y-of-x", "true")]
    [InlineData("parameters", "centripetal")]
    [InlineData("start-tangent", "[\"1\",\"-0.5\",\"0\"]")]
    public void A_setting_reads_back_as_it_was_written(string key, string text)
    {
        var original = new CurveOptions();
        CurveOptions changed = Setting.Apply(original, key, text, Catalog);
        Assert.Equal(text, Setting.Of(changed).Single(setting => setting.Key == key).Text);
        Assert.Equal(new CurveOptions(), original);
    }

    [Theory]
    [InlineData("control-point", "12", "did you mean 'control-points'")]
    [InlineData("degree", "2.5", "whole number")]
    [InlineData("degree", "99", "from 1 to 24")]
    [InlineData("vary", "wieghts", "did you mean 'weights'")]
    [InlineData("tolerance", "-1", "above zero")]
    [InlineData("tolerance", "0,1", "decimal point")]
    [InlineData("closed", "yes", "true or false")]
    public void A_bad_setting_is_refused_with_its_remedy(string key, string text, string message) =>
        Expect.Refusal(() => Setting.Apply(new CurveOptions(), key, text, Catalog), message);
}
