namespace Metaheur.Formats;

/// <summary>Readers look ahead and check lengths, so a pipe goes through a temporary file.</summary>
internal static class Spool
{
    /// <summary>In bytes. It keeps a pipe that never ends from filling the disk.</summary>
    private const long LongestPipe = 4L << 30;

    /// <summary>The rest of the source, in a file that is open at its start.</summary>
    public static FileStream ToTemporaryFile(Stream source)
    {
        var file = new FileStream(
            Path.GetTempFileName(),
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.Delete,
            TextLines.StreamBufferSize
        );

        // Deleted while open, it goes with the process, however that ends.
        File.Delete(file.Name);

        var buffer = new byte[TextLines.StreamBufferSize];
        int count = source.Read(buffer);
        while (count > 0)
        {
            file.Write(buffer, 0, count);
            if (file.Length > LongestPipe)
            {
                file.Dispose();
                throw new InputException($"is longer than {LongestPipe >> 30} GB, the limit for a pipe");
            }

            count = source.Read(buffer);
        }

        file.Position = 0;
        return file;
    }
}
