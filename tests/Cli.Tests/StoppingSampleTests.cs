namespace Metaheur.Cli.Tests;

public class StoppingSampleTests
{
    [Fact]
    public void The_library_sample_stops_by_callback_and_outlives_a_crash()
    {
        using var folder = new TempFolder();
        string sample = Programs.Built("samples/LibraryUser", "LibraryUser");
        string output = Programs.Run("dotnet", [sample], folder.Root).Output;
        Assert.Matches(@"stopped by Callback\s+crashed at call \d+.*\s+skipped \d+ errors: no mesh", output);
        Assert.Equal(2, File.ReadAllText(folder["best.txt"]).Split(' ').Length);
    }
}
