using System.Numerics;
using System.Security.Cryptography;

namespace Metaheur.Geometry.Tests.Elementary;

public class PortableTests(ITestOutputHelper log)
{
    private static readonly double[] SpecialSizes =
    [
        0,
        double.Epsilon,
        1e-310,
        0.5,
        1,
        1.5,
        2,
        3,
        709.78,
        709.79,
        745.13,
        745.14,
        1023,
        1024,
        1074,
        1076,
        (1L << 53) - 1,
        1L << 53,
        1e300,
        double.MaxValue,
        double.PositiveInfinity,
        double.NaN,
    ];

    /// <summary>METAHEUR_ULP_ROUNDS asks for more samples than a quick test can afford.</summary>
    [Fact]
    public void Errors_are_below_one_unit_in_the_last_place()
    {
        string python = Programs.Python("mpmath");
        string rounds = Environment.GetEnvironmentVariable("METAHEUR_ULP_ROUNDS") ?? "1000";
        using var folder = new TempFolder();
        string results = folder.Write("results.txt", Results(int.Parse(rounds, CultureInfo.InvariantCulture)));
        string script = Repository.File("tests/Geometry.Tests/Elementary/ulp_errors.py");

        var (code, output) = Programs.Run(python, [script, results]);

        log.WriteLine(output);
        Assert.True(code == 0, output);
        string[] worst = output.TrimEnd().Split('\n');
        Assert.Equal(Function.All.Count, worst.Length);
        Assert.All(worst, line => Assert.StartsWith("0.", line, StringComparison.Ordinal));
    }

    [Fact]
    public void The_bits_are_as_recorded()
    {
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes(Results(rounds: 1000)));
        Assert.Equal("25D0321D0917C3F3", Convert.ToHexString(hash, 0, 8));
    }

    [Fact]
    public void The_bits_are_the_same_without_the_processors_fused_multiply_add() =>
        Programs.PassesWithout("HWIntrinsic", nameof(The_bits_are_as_recorded));

    [Fact]
    public void The_tables_are_what_their_script_prints()
    {
        const string Folder = "src/Geometry/Elementary";
        var (_, output) = Programs.Run(Programs.Python("mpmath"), [Repository.File($"{Folder}/tables.py")]);
        Assert.Equal(File.ReadAllText(Repository.File($"{Folder}/Tables.g.cs")), output.ReplaceLineEndings("\n"));
    }

    /// <summary>Standards fix the zeros, infinities and NaNs, so the platform is a fair judge of those.</summary>
    [Fact]
    public void Special_values_are_the_platforms()
    {
        double[] values = [.. SpecialSizes, .. SpecialSizes.Select(size => -size)];
        IEnumerable<string> disagreements =
            from function in Function.All
            from x in values
            from y in values
            let ours = function.Ours(x, y)
            let theirs = function.Platform(x, y)
            where !Agree(ours, theirs)
            select $"{function.Name}({x}, {y}) = {ours}, not {theirs}";
        Assert.Equal("", string.Join('\n', disagreements));
    }

    [Fact]
    public void Whole_powers_that_a_double_holds_are_exact()
    {
        for (int x = -300; x <= 300; x++)
        {
            for (int y = 0; y < 60 && BigInteger.Pow(Math.Abs(x), y) < 1L << 53; y++)
            {
                double exact = (double)BigInteger.Pow(x, y);
                Assert.Equal(exact, Portable.Pow(x, y));
                Assert.Equal(Math.ScaleB(exact, -9 * y), Portable.Pow(x / 512.0, y));
            }
        }
        for (int y = -1074; y < 1024; y++)
            Assert.Equal(Math.ScaleB(1, y), Portable.Pow(2, y));
    }

    [Fact]
    public void Powers_of_ten_have_whole_logarithms()
    {
        for (int power = -307; power <= 308; power++)
            Assert.Equal(power, Portable.Log10(double.Parse($"1e{power}", CultureInfo.InvariantCulture)));
    }

    /// <summary>No double lies nearer to a multiple of π/2. The value is mpmath's.</summary>
    [Fact]
    public void The_hardest_angle_keeps_its_digits() =>
        Assert.Equal(-4.687165924254628e-19, Portable.Cos(Math.ScaleB(6381956970095103, 797)));

    private static bool Agree(double ours, double theirs)
    {
        if (double.IsNaN(ours) || double.IsNaN(theirs))
            return ours.Equals(theirs);
        if (double.IsNegative(ours) != double.IsNegative(theirs))
            return false;
        if (theirs == 0 || double.IsInfinity(theirs))
            return ours == theirs;
        return Math.Abs(ours - theirs) <= 1e-12 * Math.Abs(theirs);
    }

    private static string Results(int rounds) =>
        string.Concat(
            from sample in Samples.Evaluate(rounds)
            select FormattableString.Invariant($"{sample.Name} {sample.X} {sample.Y} {sample.Result}\n")
        );
}
