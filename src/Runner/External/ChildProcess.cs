using System.ComponentModel;
using System.Diagnostics;

namespace Metaheur.Runner;

/// <summary>A long-lived program that answers each line with a line.</summary>
internal sealed class ChildProcess : IDisposable
{
    private const int LongestAnswer = 4 << 20,
        QuotedLength = 400;
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(0.5);

    private readonly Process process;
    private readonly TimeSpan timeout;
    private readonly Task drainingErrors;
    private readonly StringBuilder answer = new();
    private readonly char[] buffer = new char[4096];
    private string lastAnswer = "";
    private volatile string lastErrors = "";
    private int ended;

    public ChildProcess(string[] command, string folder, TimeSpan timeout)
    {
        this.timeout = timeout;
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = new UTF8Encoding(false),
        };
        try
        {
            process = Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new SearchFailedException($"the command could not start: {error.Message}", error);
        }

        drainingErrors = DrainErrors();
    }

    /// <exception cref="SearchFailedException">It died, hung or said too much, and has been stopped.</exception>
    public string Ask(string line)
    {
        Task<string?> exchange = Exchange(line);
        string? fault =
            Task.WaitAny([exchange], timeout) < 0
                ? $"gave no answer in {Figure.Of(timeout.TotalSeconds, 2)} s; flush its output after each line, or raise timeout"
                : exchange.GetAwaiter().GetResult();
        return fault is null ? lastAnswer : throw Failure(fault);
    }

    /// <summary>Stops the process, and describes what went wrong with the last that it wrote.</summary>
    public SearchFailedException Failure(string fault)
    {
        End(TimeSpan.Zero);
        Task.WaitAny([drainingErrors], Grace);
        string said = string.Join(
            " | ",
            new[] { Tail(lastAnswer), lastErrors }.SelectMany(text =>
                text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            )
        );
        return new SearchFailedException($"the command {fault}{(said.Length > 0 ? $". Its last output: {said}" : "")}");
    }

    public void Dispose()
    {
        End(Grace);
        process.Dispose();
    }

    private static string Tail(string text) => text[Math.Max(0, text.Length - QuotedLength)..];

    /// <summary>Returns what went wrong, or null.</summary>
    private async Task<string?> Exchange(string line)
    {
        try
        {
            await process.StandardInput.WriteAsync(line + "\n").ConfigureAwait(false);
            answer.Clear();
            while (
                answer.Length < LongestAnswer
                && await process.StandardOutput.ReadAsync(buffer).ConfigureAwait(false) is > 0 and var count
            )
            {
                lastAnswer = answer.Append(buffer, 0, count).ToString().TrimEnd('\n');
                if (buffer.AsSpan(0, count).Contains('\n'))
                    return lastAnswer.Contains('\n')
                        ? "answered with more than one line; write messages to standard error"
                        : null;
            }
        }
        catch (IOException)
        {
            // Its end of the pipe has closed, which is reported below.
        }

        return answer.Length >= LongestAnswer ? "never ended its line"
            : process.WaitForExit(Grace) ? $"ended with exit code {process.ExitCode}"
            : "closed its input or output";
    }

    private async Task DrainErrors()
    {
        var chunk = new char[4096];
        for (
            StreamReader errors = process.StandardError;
            await errors.ReadAsync(chunk).ConfigureAwait(false) is > 0 and var count;

        )
            lastErrors = Tail(lastErrors + new string(chunk, 0, count));
    }

    /// <summary>The end of its input asks it to leave; if it lingers, it is killed with all that it started.</summary>
    private void End(TimeSpan patience)
    {
        if (Interlocked.Exchange(ref ended, 1) == 1)
            return;
        if (patience > TimeSpan.Zero)
            process.StandardInput.BaseStream.Close();
        if (process.WaitForExit(patience))
            return;
        process.Kill(entireProcessTree: true);
        process.WaitForExit(10 * Grace);
    }
}
