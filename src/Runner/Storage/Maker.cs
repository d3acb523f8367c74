using System.Reflection;
using System.Runtime.InteropServices;

namespace Metaheur.Runner;

/// <summary>What made a run.</summary>
/// <param name="Build">Metaheur's version, "+" and a hash of its sources. Format 1 kept only the version.</param>
/// <param name="Plugins">The plug-ins that the run used and their libraries, a line each, as NAME@HASH.</param>
/// <param name="Machine">The system, processor and runtime.</param>
/// <param name="Started">When the process began its runs, as UTC text that sorts. Empty in format 1.</param>
internal sealed record Maker(string Build, string Plugins, string Machine, string Started)
{
    /// <summary>Hexadecimal digits of a hash: short enough to read, and too many for two builds to share.</summary>
    public const int HashLength = 12;

    /// <summary>Release 0.1.0 is the only one that wrote format 1.</summary>
    public const string UnrecordedBuild = "0.1.0";

    public static Maker Unrecorded { get; } = new(UnrecordedBuild, "", "", "");

    public static string ThisBuild { get; } = NameThisBuild();

    public string[] Libraries => Plugins.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>This process, without plug-ins.</summary>
    public static Maker Now()
    {
        string machine =
            $"{RuntimeInformation.OSDescription}, {RuntimeInformation.ProcessArchitecture}, "
            + $"{Environment.ProcessorCount} cores, {RuntimeInformation.FrameworkDescription}";
        return new Maker(ThisBuild, "", machine, DateTime.UtcNow.ToString("O", CultureInfo.InvariantCulture));
    }

    public Maker With(IEnumerable<string> libraries) =>
        this with
        {
            Plugins = string.Join('\n', libraries.Distinct().Order(StringComparer.Ordinal)),
        };

    public bool HasSameCodeAs(Maker other) => Build == other.Build && Plugins == other.Plugins;

    public override string ToString()
    {
        string metaheur = Build == UnrecordedBuild ? $"Metaheur {Build} (build not recorded)" : $"Metaheur {Build}";
        return Plugins.Length == 0 ? metaheur : $"{metaheur} with {string.Join(" and ", Libraries)}";
    }

    /// <summary>The command's own assembly is left out, so that it and a C# program are the same build.</summary>
    private static string NameThisBuild()
    {
        Type[] layers = [typeof(Point), typeof(Problem), typeof(Optimizer), typeof(ShapeJson), typeof(Maker)];
        IEnumerable<string> hashes = layers.SelectMany(layer => SourceHashes(layer.Assembly));
        string all = string.Concat(hashes.Order(StringComparer.Ordinal));
        string version = typeof(Maker).Assembly.GetName().Version!.ToString(3);
        return $"{version}+{StableHash.Text(all)[..HashLength]}";
    }

    /// <summary>src/Directory.Build.targets embeds them, with the system's own order and line ends.</summary>
    private static string[] SourceHashes(Assembly assembly)
    {
        using var reader = new StreamReader(assembly.GetManifestResourceStream("source-hashes.txt")!);
        return reader.ReadToEnd().Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
    }
}
