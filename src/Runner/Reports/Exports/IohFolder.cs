using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Metaheur.Runner;

/// <summary>
/// Tells an earlier export from the user's own files. A file is ours if it is an index that names our suite and lies
/// in its optimiser's folder, or a file of traces that such an index lists.
/// </summary>
internal static partial class IohFolder
{
    public const string Suite = "metaheur";

    /// <summary>Removes an earlier export, and the folders that this empties.</summary>
    /// <param name="folder">The root of the export.</param>
    /// <param name="planned">The files that are about to be written.</param>
    /// <exception cref="InputException">One of those is the user's. Nothing has been removed.</exception>
    public static void Clear(string folder, IEnumerable<string> planned)
    {
        if (!Directory.Exists(folder))
            return;
        try
        {
            string[] ours = [.. OurFiles(new DirectoryInfo(folder)).Distinct()];
            if (planned.Select(Path.GetFullPath).Except(ours).FirstOrDefault(File.Exists) is { } foreign)
            {
                throw new InputException(
                    $"{foreign}: is no part of an earlier export, and would be overwritten; choose another folder"
                );
            }

            foreach (string path in ours.Where(File.Exists))
            {
                File.Delete(path);
                var parent = new DirectoryInfo(Path.GetDirectoryName(path)!);
                if (parent.LinkTarget is null && !parent.EnumerateFileSystemInfos().Any())
                    parent.Delete();
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{folder}: the earlier export cannot be removed: {error.Message}", error);
        }
    }

    /// <summary>Each index comes after its traces, so that a removal which is cut short can be finished.</summary>
    private static IEnumerable<string> OurFiles(DirectoryInfo root)
    {
        var readable = new EnumerationOptions
        {
            IgnoreInaccessible = true,
            AttributesToSkip = FileAttributes.ReparsePoint,
        };
        foreach (DirectoryInfo own in root.GetDirectories("*", readable))
        {
            foreach (FileInfo index in own.GetFiles("IOHprofiler_f*.json", readable))
            {
                if (TracesOf(index) is not { } traces)
                    continue;
                foreach (string path in traces)
                    yield return Path.GetFullPath(path, own.FullName);
                yield return index.FullName;
            }
        }
    }

    /// <summary>Null if the index is not ours, or is a copy that the user has put under another name.</summary>
    private static string[]? TracesOf(FileInfo file)
    {
        try
        {
            JsonNode? index = JsonNode.Parse(File.ReadAllText(file.FullName));
            if ((string?)index?["suite"] != Suite || (string?)index["algorithm"]?["name"] is not { } optimizer)
                return null;
            string stem = FileNames.Safe(optimizer);
            bool isWhereWritten =
                file.Name == $"IOHprofiler_f{index["function_id"]}_{index["function_name"]}.json"
                && Regex.IsMatch(file.Directory!.Name, $@"^{stem}(-\d+)?$");
            IEnumerable<string?> paths = index["scenarios"]?.AsArray().Select(each => (string?)each?["path"]) ?? [];
            return isWhereWritten ? [.. paths.OfType<string>().Where(path => TracePath().IsMatch(path))] : null;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            return null;
        }
    }

    [GeneratedRegex(@"^data_f\d+_[\w-]+/IOHprofiler_f\d+_DIM\d+\.dat$")]
    private static partial Regex TracePath();
}
