namespace Metaheur.Geometry.Tests.Elementary;

/// <summary>One of our functions beside the platform's. Those of one argument ignore the second.</summary>
internal sealed record Function(string Name, Func<double, double, double> Ours, Func<double, double, double> Platform)
{
    public static IReadOnlyList<Function> All { get; } =
    [
        Of("Exp", Portable.Exp, Math.Exp),
        Of("Log", Portable.Log, Math.Log),
        Of("Log10", Portable.Log10, Math.Log10),
        Of("Sin", Portable.Sin, Math.Sin),
        Of("Cos", Portable.Cos, Math.Cos),
        Of("SinPi", Portable.SinPi, double.SinPi),
        Of("CosPi", Portable.CosPi, double.CosPi),
        Of("TanPi", Portable.TanPi, double.TanPi),
        new("Pow", Portable.Pow, Math.Pow),
        new("Atan2", Portable.Atan2, Math.Atan2),
        new("Hypot", Portable.Hypot, double.Hypot),
    ];

    private static Function Of(string name, Func<double, double> ours, Func<double, double> platform) =>
        new(name, (x, _) => ours(x), (x, _) => platform(x));
}
