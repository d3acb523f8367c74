namespace Metaheur.Runner.Tests;

/// <summary>The expected values are mpmath's, at 50 digits.</summary>
public class TailsTests
{
    [Theory]
    [InlineData(1, 1, 0.5, 0.5)]
    [InlineData(0, 7, 0.3, 1.0)]
    [InlineData(8, 7, 0.3, 0.0)]
    [InlineData(13, 25, 0.32, 0.029935708102554248)]
    [InlineData(25, 25, 0.5, 2.9802322387695312e-08)]
    [InlineData(400, 500, 0.5, 8.298147376086966e-44)]
    [InlineData(5001, 10001, 0.49, 0.02273123872068065)]
    public void Binomial_tails_are_right(int successes, int trials, double chance, double expected) =>
        Assert.Equal(expected, Tails.Binomial(successes, trials, chance), 1e-13 * expected);

    /// <summary>The exponent is about as large as the value, and its rounding is the result's error.</summary>
    [Theory]
    [InlineData(1, 0, 1.0)]
    [InlineData(1, 1e-09, 0.999974768674784)]
    [InlineData(1, 2.99, 0.08378016850333053)]
    [InlineData(1, 3, 0.0832645166635504)]
    [InlineData(1, 49, 2.55962508777167e-12)]
    [InlineData(1, 1200, 6.0995688148084334e-263)]
    [InlineData(2, 5, 0.0820849986238988)]
    [InlineData(3, 0.4, 0.9402424948393607)]
    [InlineData(4, 75, 1.9925886772337194e-15)]
    [InlineData(9, 10.9, 0.28262578903864966)]
    [InlineData(400, 390, 0.6304029949943052)]
    [InlineData(401, 420, 0.246970956798916)]
    public void Chi_squared_tails_are_right(int freedoms, double value, double expected) =>
        Assert.Equal(expected, Tails.ChiSquared(freedoms, value), 2e-15 * (1 + value) * expected);
}
