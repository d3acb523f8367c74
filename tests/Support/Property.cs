using CsCheck;

namespace Metaheur.Testing;

internal static class Property
{
    /// <summary>
    /// Checks a property on the same generated cases every time. CsCheck's own seed fixes only the first case.
    /// </summary>
    public static void Holds<T>(this Gen<T> cases, Action<T> check, int count = 200)
    {
        var random = new PCG(1, 2024);
        for (int i = 0; i < count; i++)
            check(cases.Generate(random, null, out _));
    }
}
