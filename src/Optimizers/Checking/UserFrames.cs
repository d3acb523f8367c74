using System.Diagnostics;

namespace Metaheur.Optimizers;

/// <summary>Where in a user's own code an exception arose.</summary>
internal static class UserFrames
{
    /// <summary>Enough to find the place, and a bound on what a runaway recursion prints.</summary>
    private const int MostFrames = 12;

    /// <summary>The command and its libraries.</summary>
    private static readonly string[] OurAssemblies =
    [
        "metaheur",
        "Metaheur.Geometry",
        "Metaheur.Problems",
        "Metaheur.Optimizers",
        "Metaheur.Formats",
        "Metaheur.Runner",
    ];

    /// <summary>A line for each frame that is neither ours nor .NET's, innermost first; null if none is.</summary>
    public static string? Of(Exception error)
    {
        IEnumerable<StackFrame> frames = new StackTrace(error, fNeedFileInfo: true).GetFrames().Where(IsUsers);
        string[] lines = [.. frames.Take(MostFrames).Select(frame => new StackTrace(frame).ToString().Trim())];
        return lines.Length > 0 ? string.Join('\n', lines) : null;
    }

    private static bool IsUsers(StackFrame frame)
    {
        string? assembly = frame.GetMethod()?.Module.Assembly.GetName().Name;
        return assembly is not null
            && !OurAssemblies.Contains(assembly)
            && !assembly.StartsWith("System.", StringComparison.Ordinal);
    }
}
