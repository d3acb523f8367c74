namespace Metaheur.Formats;

/// <summary>Replaces a file whole or not at all, so that a crash or a full disk never leaves half of one.</summary>
internal static class AtomicFile
{
    public static void WriteText(string path, string text) => WriteText(path, writer => writer.Write(text));

    /// <summary>UTF-8 without a mark, and LF line ends on every system.</summary>
    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
        {
            using var writer = new InvariantWriter(stream) { NewLine = "\n" };
            write(writer);
        });

    public static void Write(string path, Action<Stream> write) => Attempt(path, write, keep: true);

    public static void CheckWritable(string path) => Attempt(path, _ => { }, keep: false);

    /// <summary>The full path of the file that writing would replace, which for a link is the file that it points to.</summary>
    public static string Target(string path) =>
        path.Length == 0 || path.Contains('\0') ? throw new InputException("a file's name cannot be empty")
        : new FileInfo(path) is { LinkTarget: not null } link
            ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName
        : Path.GetFullPath(path);

    private static void Attempt(string path, Action<Stream> write, bool keep)
    {
        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
            throw new InputException($"{path}: is a folder; name a file");
        string target = Target(path),
            temporary = Path.Combine(Path.GetDirectoryName(target)!, $".{Guid.NewGuid():N}.tmp");
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            using (var stream = new FileStream(temporary, FileMode.CreateNew))
                write(stream);
            if (keep)
                File.Move(temporary, target, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"{path}: cannot be written: {error.Message.Replace(temporary, path, StringComparison.Ordinal)}",
                error
            );
        }
        finally
        {
            if (File.Exists(temporary))
                File.Delete(temporary);
        }
    }

    private sealed class InvariantWriter(Stream stream)
        : StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true)
    {
        public override IFormatProvider FormatProvider => CultureInfo.InvariantCulture;
    }
}
