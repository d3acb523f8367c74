using System.Runtime.InteropServices;

namespace Metaheur.Testing;

internal static class Snapshot
{
    public static bool IsUpdating => Environment.GetEnvironmentVariable("METAHEUR_UPDATE") is not null;

    /// <summary>A file of the checkout must hold what the code makes now. METAHEUR_UPDATE=1 rewrites it.</summary>
    public static void Matches(string path, string text)
    {
        if (IsUpdating)
            File.WriteAllText(Repository.File(path), text);
        Assert.Equal(File.ReadAllLines(Repository.File(path)), text.TrimEnd('\n').Split('\n'));
    }

    /// <summary>
    /// Math.Exp and its kin come from the system, so recorded bits hold only on the kind that recorded them.
    /// </summary>
    public static void RequireRecordingPlatform() =>
        Repository.Require(
            OperatingSystem.IsLinux() && RuntimeInformation.ProcessArchitecture == Architecture.X64,
            "Linux on x64, where the bits were recorded"
        );
}
