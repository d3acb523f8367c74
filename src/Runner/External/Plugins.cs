using System.Reflection;
using System.Runtime.Loader;

namespace Metaheur.Runner;

/// <summary>Users' assemblies of optimisers and problems.</summary>
internal static class Plugins
{
    /// <summary>The built-in catalogue, and what the plug-ins add to it.</summary>
    public static Catalog CatalogWith(params IEnumerable<string> paths) =>
        CatalogOf(paths.Select(Path.GetFullPath).Distinct().Select(Load));

    public static Catalog CatalogOf(params IEnumerable<Assembly> plugins) => new([.. BuiltIn, .. plugins]);

    /// <summary>Identifies the builds of the plug-ins behind some settings, so that results of edited code are not taken for the present ones.</summary>
    public static string[] BuildsOf(params IEnumerable<object> owners) =>
        [
            .. from owner in owners
            from part in Setting
                .Of(owner)
                .Where(setting => SettingText.IsPart(setting.Type))
                .Select(setting => setting.Value)
                .Append(owner)
            where part is not null && !BuiltIn.Contains(part.GetType().Assembly)
            select part.GetType().Module.ModuleVersionId.ToString(),
        ];

    private static Assembly[] BuiltIn =>
        [typeof(Problem).Assembly, typeof(Optimizer).Assembly, typeof(Plugins).Assembly];

    private static Assembly Load(string path)
    {
        if (!File.Exists(path))
            throw new InputException($"{path}: no such plug-in; build it, and name the .dll that the build made");
        try
        {
            Assembly assembly = new Context(path).LoadFromAssemblyPath(path);
            return assembly.GetTypes().Any(type => type.IsDefined(typeof(NamedAttribute), inherit: false))
                ? assembly
                : throw new InputException($"{path}: has no type marked [Named], so it adds nothing");
        }
        catch (Exception error)
            when (error
                    is BadImageFormatException
                        or IOException
                        or ReflectionTypeLoadException
                        or InvalidOperationException
            )
        {
            throw new InputException(
                $"{path}: cannot be loaded as a plug-in: {((error as ReflectionTypeLoadException)?.LoaderExceptions[0] ?? error).Message.ReplaceLineEndings(" ")}",
                error
            );
        }
    }

    /// <summary>A plug-in gets its own dependencies, but must share ours, or its optimisers would derive from another Optimizer.</summary>
    private sealed class Context(string path) : AssemblyLoadContext
    {
        private readonly AssemblyDependencyResolver resolver = new(path);

        protected override Assembly? Load(AssemblyName name) =>
            Array.Find([.. BuiltIn, typeof(Point).Assembly, typeof(ShapeJson).Assembly], ours =>
                ours.GetName().Name == name.Name
            ) ?? (resolver.ResolveAssemblyToPath(name) is { } found ? LoadFromAssemblyPath(found) : null);

        protected override nint LoadUnmanagedDll(string name) =>
            resolver.ResolveUnmanagedDllToPath(name) is { } found ? LoadUnmanagedDllFromPath(found) : 0;
    }
}
