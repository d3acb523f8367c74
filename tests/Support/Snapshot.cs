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
}
