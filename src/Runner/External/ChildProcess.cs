using System.ComponentModel;
using System.Diagnostics;

namespace Metaheur.Runner;

/// <summary>
/// A long-lived program that answers each line with a line. Its standard error is read all the while, so that it never
/// blocks on a full pipe, and the end of that is kept to explain a failure.
/// </summary>
internal sealed class ChildProcess : IDisposable
{
    /// <summary>In characters. It bounds the memory taken by a program that never ends its line.</summary>
    private const int LongestAnswer = 4 << 20;

    /// <summary>How many of the last characters of each stream a failure quotes.</summary>
    private const int QuotedLength = 400;

    private const int CharactersPerRead = 4096;

    /// <summary>How long a process gets to end by itself, or its last output to arrive. Empirical.</summary>
    private static readonly TimeSpan GracePeriod = TimeSpan.FromSeconds(0.5);

    /// <summary>How long to wait for a killed process to go. Empirical.</summary>
    private static readonly TimeSpan KillTimeout = TimeSpan.FromSeconds(5);

    private readonly Process process;
    private readonly TimeSpan timeout;
    private readonly Task drainingErrors;
    private readonly StringBuilder answer = new();
    private readonly char[] buffer = new char[CharactersPerRead];
    private string lastAnswer = "";
    private volatile string lastErrors = "";
    private bool isStopped;

    public ChildProcess(string[] command, string folder, TimeSpan timeout)
    {
        this.timeout = timeout;
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };
        try
        {
            process = Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            // This is no fault of the point, so it must not be skipped like one.
            throw new InputException($"the command could not start: {error.Message}", error);
        }

        drainingErrors = DrainErrors();
    }

    /// <exception cref="SearchFailedException">It died, hung or said too much, and has been stopped.</exception>
    public string Ask(string line)
    {
        // A failure must not quote the answer to another point.
        lastAnswer = "";
        Task<string?> exchange = Exchange(line);
        if (!EndsWithin(exchange, timeout))
        {
            string seconds = NumberText.Of(timeout.TotalSeconds, 2);
            throw Fail($"gave no answer in {seconds} s; flush its output after each line, or raise timeout");
        }

        string? fault = exchange.GetAwaiter().GetResult();
        return fault is null ? lastAnswer : throw Fail(fault);
    }

    /// <summary>Stops the process, and describes what went wrong with the last that it wrote.</summary>
    public SearchFailedException Fail(string fault)
    {
        Stop(gracePeriod: TimeSpan.Zero);
        EndsWithin(drainingErrors, GracePeriod);
        string output = $"{Tail(lastAnswer)}\n{lastErrors}";
        string[] lines = output.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        string quotation = lines.Length > 0 ? $". Its last output: {string.Join(" | ", lines)}" : "";
        return new SearchFailedException($"the command {fault}{quotation}");
    }

    public void Dispose()
    {
        Stop(GracePeriod);
        process.Dispose();
    }

    private static string Tail(string text) => text[Math.Max(0, text.Length - QuotedLength)..];

    /// <summary>Unlike <see cref="Task.Wait(TimeSpan)"/>, it does not throw if the task has failed.</summary>
    private static bool EndsWithin(Task task, TimeSpan limit) => Task.WaitAny([task], limit) >= 0;

    /// <summary>Sends a line and reads one into <see cref="lastAnswer"/>. Returns what went wrong, or null.</summary>
    private async Task<string?> Exchange(string line)
    {
        try
        {
            await process.StandardInput.WriteAsync(line + "\n").ConfigureAwait(false);
            answer.Clear();
            while (answer.Length < LongestAnswer)
            {
                int count = await process.StandardOutput.ReadAsync(buffer).ConfigureAwait(false);
                if (count == 0)
                    break;

                // Kept after every read, so that a timeout can quote half an answer.
                answer.Append(buffer, 0, count);
                lastAnswer = answer.ToString().TrimEnd('\n');
                if (lastAnswer.Contains('\n'))
                    return "answered with more than one line; write messages to standard error";
                if (answer[^1] == '\n')
                    return null;
            }
        }
        catch (IOException)
        {
            // Its end of the pipe has closed, which is reported below.
        }

        if (answer.Length >= LongestAnswer)
            return "never ended its line";
        bool hasExited = process.WaitForExit(GracePeriod);
        return hasExited ? $"ended with exit code {process.ExitCode}" : "closed its input or output";
    }

    private async Task DrainErrors()
    {
        StreamReader errors = process.StandardError;
        var chunk = new char[CharactersPerRead];
        while (true)
        {
            int count = await errors.ReadAsync(chunk).ConfigureAwait(false);
            if (count == 0)
                return;
            lastErrors = Tail(lastErrors + new string(chunk, 0, count));
        }
    }

    /// <summary>The end of its input asks it to leave; if it lingers, it is killed with all that it started.</summary>
    private void Stop(TimeSpan gracePeriod)
    {
        // A cancellation may stop it on another thread at the same time.
        bool wasStopped = Interlocked.Exchange(ref isStopped, true);
        if (wasStopped)
            return;
        if (gracePeriod > TimeSpan.Zero)
            process.StandardInput.BaseStream.Close();
        if (process.WaitForExit(gracePeriod))
            return;
        process.Kill(entireProcessTree: true);
        process.WaitForExit(KillTimeout);
    }
}
