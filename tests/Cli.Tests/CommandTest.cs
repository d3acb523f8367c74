namespace Metaheur.Cli.Tests;

/// <summary>Runs commands in this process, with a scratch folder for which @ stands in arguments.</summary>
public abstract class CommandTest : IDisposable
{
    private protected TempFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected (int Code, string Out, string Error) Call(string line, CancellationToken interrupted = default) =>
        Call([.. line.Split(' ').Select(word => word.StartsWith('@') ? Folder[word[1..]] : word)], interrupted);

    private protected static (int Code, string Out, string Error) Call(
        string[] arguments,
        CancellationToken interrupted = default
    )
    {
        using StringWriter output = new(),
            error = new();
        return (
            Application.Run(arguments, new Terminal(output, error, interrupted)),
            output.ToString(),
            error.ToString()
        );
    }

    private protected string Succeed(string line)
    {
        var (code, output, error) = Call(line);
        Assert.True(code == 0, $"exit {code}: {error}");
        return output;
    }

    private protected void Refuse(string line, params string[] parts)
    {
        var (code, output, error) = Call(line);
        Assert.Equal((2, ""), (code, output));
        string message = Assert.Single(error.Split('\n'), text =>
            text.StartsWith("metaheur: ", StringComparison.Ordinal)
        );
        Assert.All(parts, part => Assert.Contains(part, message, StringComparison.Ordinal));
        Assert.DoesNotContain("   at ", error, StringComparison.Ordinal);
    }

    /// <summary>The rows of a folder's runs.csv without their seconds, which is all that must repeat.</summary>
    private protected string[] Outcomes(string folder) =>
        [
            .. File.ReadLines(Path.Combine(Folder[folder], "runs.csv"))
                .Select(row => string.Join(',', row.Split(',').Where((_, column) => column != 8))),
        ];

    private protected void WriteWave(string name = "wave.csv") =>
        Folder.Write(
            name,
            "x,y\n"
                + string.Concat(
                    Enumerable
                        .Range(0, 60)
                        .Select(i => FormattableString.Invariant($"{i / 10.0},{Math.Sin(i / 10.0)}\n"))
                )
        );
}
