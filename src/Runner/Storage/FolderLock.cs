namespace Metaheur.Runner;

/// <summary>
/// Keeps a second process from writing to a folder. The system holds the lock, so it ends with the process, however
/// that dies.
/// </summary>
internal sealed class FolderLock(FileStream file) : IDisposable
{
    public static FolderLock Acquire(string folder)
    {
        string path = Path.Combine(folder, ".lock");
        try
        {
            Directory.CreateDirectory(folder);
            var exclusive = new FileStreamOptions
            {
                Mode = FileMode.OpenOrCreate,
                Access = FileAccess.ReadWrite,
                Share = FileShare.None,
                Options = FileOptions.DeleteOnClose,
            };
            return new FolderLock(new FileStream(path, exclusive));
        }
        catch (IOException error) when (File.Exists(path))
        {
            throw new InputException(
                $"{folder}: another Metaheur process is writing here; wait for it, or choose another folder with --out",
                error
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{folder}: cannot be used as the output folder: {error.Message}", error);
        }
    }

    public void Dispose() => file.Dispose();
}
