namespace Metaheur.Runner;

/// <summary>A place says where something was given, such as a file and line. Null stands for nowhere useful.</summary>
internal static class Place
{
    /// <summary>Does some work, and prefixes any input error with where its cause stands.</summary>
    public static T Blame<T>(string? place, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException error) when (place is not null)
        {
            throw error.At(place);
        }
    }

    public static InputException Error(string? place, string message) =>
        new(place is null ? message : $"{place}: {message}");
}
