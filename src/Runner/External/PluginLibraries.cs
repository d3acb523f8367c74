using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Runtime.Loader;
using System.Security.Cryptography;

namespace Metaheur.Runner;

/// <summary>
/// Finds the files that a plug-in's code is in: its own, and the managed and native libraries that it brings. They are
/// read from references and not from what has been loaded, so the answer does not depend on what has run.
/// </summary>
internal static class PluginLibraries
{
    /// <summary>Each as NAME@HASH.</summary>
    /// <param name="plugin">The plug-in's full path.</param>
    /// <param name="resolver">Finds its libraries.</param>
    /// <param name="isShared">Whether an assembly is Metaheur's, of which the plug-in's copy is not used.</param>
    public static string[] Of(string plugin, AssemblyDependencyResolver resolver, Func<AssemblyName, bool> isShared)
    {
        HashSet<string> files = [plugin];
        Queue<string> unread = new([plugin]);
        while (unread.TryDequeue(out string? path))
        {
            using var image = new PEReader(File.OpenRead(path));
            MetadataReader metadata = image.GetMetadataReader();
            foreach (AssemblyReferenceHandle reference in metadata.AssemblyReferences)
            {
                AssemblyName name = metadata.GetAssemblyReference(reference).GetAssemblyName();
                if (!isShared(name) && resolver.ResolveAssemblyToPath(name) is { } found && files.Add(found))
                    unread.Enqueue(found);
            }

            IEnumerable<string?> native = NativeNames(metadata)
                .Select(name => resolver.ResolveUnmanagedDllToPath(name) ?? NativeBeside(path, name));
            files.UnionWith(native.OfType<string>());
        }

        return [.. files.Select(Identified)];
    }

    public static string NameIn(string library) => library[..library.LastIndexOf('@')];

    private static IEnumerable<string> NativeNames(MetadataReader metadata) =>
        from row in Enumerable.Range(1, metadata.GetTableRowCount(TableIndex.ModuleRef))
        select metadata.GetString(metadata.GetModuleReference(MetadataTokens.ModuleReferenceHandle(row)).Name);

    /// <summary>The runtime also looks beside the assembly, under the names that are usual on each system.</summary>
    private static string? NativeBeside(string assembly, string name)
    {
        string[] files = [name, $"{name}.so", $"lib{name}.so", $"{name}.dll", $"{name}.dylib", $"lib{name}.dylib"];
        return files.Select(file => Path.Combine(Path.GetDirectoryName(assembly)!, file)).FirstOrDefault(File.Exists);
    }

    private static string Identified(string path)
    {
        using FileStream file = File.OpenRead(path);
        return $"{Path.GetFileName(path)}@{Convert.ToHexStringLower(SHA256.HashData(file))[..Maker.HashLength]}";
    }
}
