namespace Metaheur.Formats;

/// <summary>
/// Replaces a file whole or not at all, so that a crash or a full disk never leaves half of one. The content goes to a
/// temporary file in the same folder, which is then renamed.
/// </summary>
internal static class AtomicFile
{
    private const int TextBufferSize = 1 << 16;

    /// <summary>Compares paths as the system's usual file system does.</summary>
    public static StringComparer Paths =>
        OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

    public static void WriteText(string path, string text) => WriteText(path, writer => writer.Write(text));

    /// <summary>UTF-8 without a mark, and LF line ends on every system.</summary>
    public static void WriteText(string path, Action<TextWriter> write)
    {
        Write(path, WriteAsText);

        void WriteAsText(Stream stream)
        {
            using var writer = new InvariantWriter(stream) { NewLine = "\n" };
            write(writer);
        }
    }

    public static void Write(string path, Action<Stream> write) => WriteBeside(path, write, thenReplace: true);

    /// <summary>Fails as writing would, but leaves the file as it is.</summary>
    public static void CheckWritable(string path) => WriteBeside(path, _ => { }, thenReplace: false);

    /// <summary>The full path of the file that writing would replace: for a link, the file that it points to.</summary>
    public static string Target(string path)
    {
        if (path.Length == 0 || path.Contains('\0'))
            throw new InputException("a file's name cannot be empty");
        var file = new FileInfo(path);
        return file.LinkTarget is null
            ? Path.GetFullPath(path)
            : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
    }

    private static void WriteBeside(string path, Action<Stream> write, bool thenReplace)
    {
        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
            throw new InputException($"{path}: is a folder; name a file");
        string target = Target(path);

        // Windows takes a name such as nul.json for a device, which is in no folder.
        string folder = Path.GetDirectoryName(target)
            ?? throw new InputException($"{path}: names a device; choose another name");
        string temporary = Path.Combine(folder, $".{Guid.NewGuid():N}.tmp");
        try
        {
            Directory.CreateDirectory(folder);
            using (var stream = new FileStream(temporary, FileMode.CreateNew))
                write(stream);
            if (thenReplace)
                File.Move(temporary, target, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The temporary file's name would mean nothing to the user.
            string cause = error.Message.Replace(temporary, path, StringComparison.Ordinal);
            bool mayBeOpen = OperatingSystem.IsWindows() && File.Exists(target);
            string remedy = mayBeOpen ? " If another program has it open, close it there." : "";
            throw new InputException($"{path}: cannot be written: {cause}{remedy}", error);
        }
        finally
        {
            if (File.Exists(temporary))
                File.Delete(temporary);
        }
    }

    private sealed class InvariantWriter(Stream stream)
        : StreamWriter(
            stream,
            new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),
            TextBufferSize,
            leaveOpen: true
        )
    {
        public override IFormatProvider FormatProvider => CultureInfo.InvariantCulture;
    }
}
