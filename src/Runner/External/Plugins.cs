using System.Diagnostics;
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

    /// <summary>
    /// Identifies the builds of the plug-ins behind some settings, so that results of edited code are not taken for the
    /// present ones.
    /// </summary>
    public static string[] BuildsOf(params IEnumerable<object> owners)
    {
        IEnumerable<Type> types = owners.SelectMany(PartsAndSelf).Select(part => part.GetType());
        IEnumerable<Type> fromPlugins = types.Where(type => !BuiltIn.Contains(type.Assembly));
        return [.. fromPlugins.Select(type => type.Module.ModuleVersionId.ToString())];
    }

    /// <summary>The files that hold the code of the plug-ins behind some settings, each as NAME@HASH.</summary>
    public static string[] LibrariesOf(params IEnumerable<object> owners)
    {
        IEnumerable<PluginContext?> contexts = owners
            .SelectMany(PartsAndSelf)
            .Select(part => ContextOf(part.GetType()));
        return [.. contexts.SelectMany(context => context?.Libraries ?? [])];
    }

    /// <summary>The file of the plug-in whose code an exception came through; null if there is none.</summary>
    public static string? Behind(Exception error)
    {
        IEnumerable<Type?> types = new StackTrace(error).GetFrames().Select(frame => frame.GetMethod()?.DeclaringType);
        return types.OfType<Type>().Select(type => ContextOf(type)?.Name).FirstOrDefault(name => name is not null);
    }

    private static PluginContext? ContextOf(Type type) =>
        AssemblyLoadContext.GetLoadContext(type.Assembly) as PluginContext;

    private static Assembly[] BuiltIn =>
        [typeof(Problem).Assembly, typeof(Optimizer).Assembly, typeof(Plugins).Assembly];

    /// <summary>A built-in optimiser may have a plug-in's as one of its settings.</summary>
    private static IEnumerable<object> PartsAndSelf(object owner)
    {
        foreach (Setting setting in Setting.Of(owner))
        {
            if (SettingText.IsPart(setting.Type) && setting.Value is not null)
                yield return setting.Value;
        }

        yield return owner;
    }

    private static Assembly Load(string path)
    {
        if (!File.Exists(path))
            throw new InputException($"{path}: no such plug-in; build it, and name the .dll that the build made");
        try
        {
            Assembly assembly = new PluginContext(path).LoadFromAssemblyPath(path);
            if (!assembly.GetTypes().Any(type => type.IsDefined(typeof(NamedAttribute), inherit: false)))
            {
                string? culprit = Catalog.WhyNothingNamed(assembly, typeof(Optimizer), typeof(ProblemSource));
                throw new InputException($"{path}: adds nothing, since {culprit ?? "no type is marked [Named]"}");
            }

            return assembly;
        }
        catch (Exception error) when (IsLoadFailure(error))
        {
            // When types fail to load, only the inner exceptions say what is missing.
            Exception cause = (error as ReflectionTypeLoadException)?.LoaderExceptions[0] ?? error;
            string reason = cause.Message.ReplaceLineEndings(" ");
            throw new InputException($"{path}: cannot be loaded as a plug-in: {reason}", error);
        }
    }

    private static bool IsLoadFailure(Exception error) =>
        error is BadImageFormatException or IOException or ReflectionTypeLoadException or InvalidOperationException;

    /// <summary>
    /// A plug-in gets its own dependencies, but must share ours, or its optimisers would derive from another Optimizer.
    /// </summary>
    private sealed class PluginContext : AssemblyLoadContext
    {
        private readonly AssemblyDependencyResolver resolver;

        public PluginContext(string path)
            : base(Path.GetFileName(path))
        {
            resolver = new AssemblyDependencyResolver(path);
            Libraries = PluginLibraries.Of(path, resolver, name => Shared(name) is not null);
        }

        public string[] Libraries { get; }

        /// <summary>Null leaves the assembly to the default context, which has those of .NET itself.</summary>
        protected override Assembly? Load(AssemblyName name)
        {
            Assembly? shared = Shared(name);
            if (shared is not null)
                return shared;
            string? found = resolver.ResolveAssemblyToPath(name);
            return found is null ? null : LoadFromAssemblyPath(found);
        }

        protected override nint LoadUnmanagedDll(string name)
        {
            string? found = resolver.ResolveUnmanagedDllToPath(name);
            return found is null ? nint.Zero : LoadUnmanagedDllFromPath(found);
        }

        private static Assembly? Shared(AssemblyName name)
        {
            Assembly[] ours = [.. BuiltIn, typeof(Point).Assembly, typeof(ShapeJson).Assembly];
            return Array.Find(ours, assembly => assembly.GetName().Name == name.Name);
        }
    }
}
