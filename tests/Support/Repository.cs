namespace Metaheur.Testing;

/// <summary>Files of the checkout, and the public data that may lie beside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static string File(string path) => Path.Combine(Root, path);

    /// <summary>A file or folder under ../shared. The test is skipped if it is not there.</summary>
    public static string Shared(string path)
    {
        string full = Path.GetFullPath(Path.Combine(Root, "..", "shared", path));
        Require(Path.Exists(full), $"../shared/{path}");
        return full;
    }

    /// <summary>Skips a test that lacks something from outside, except in CI, where that is a failure.</summary>
    public static void Require(bool present, string what)
    {
        if (!present && Environment.GetEnvironmentVariable("METAHEUR_NO_SKIPS") is not null)
            Assert.Fail($"needs {what}");
        Assert.SkipUnless(present, $"needs {what}");
    }

    private static string FindRoot(DirectoryInfo folder) =>
        folder.GetFiles("Metaheur.sln").Length > 0 ? folder.FullName : FindRoot(folder.Parent!);
}
