namespace Metaheur.Geometry;

/// <summary>The one way to the elementary functions, whose bits decide seeded results.</summary>
internal static class Portable
{
    public static double Exp(double x) => Math.Exp(x);

    public static double Log(double x) => Math.Log(x);

    public static double Log10(double x) => Math.Log10(x);

    public static double Sin(double x) => Math.Sin(x);

    public static double Cos(double x) => Math.Cos(x);

    public static double SinPi(double x) => double.SinPi(x);

    public static double CosPi(double x) => double.CosPi(x);

    public static double TanPi(double x) => double.TanPi(x);

    public static (double Sin, double Cos) SinCosPi(double x) => double.SinCosPi(x);

    public static double Pow(double x, double y) => Math.Pow(x, y);

    public static double Atan2(double y, double x) => Math.Atan2(y, x);

    public static double Hypot(double x, double y) => double.Hypot(x, y);
}
