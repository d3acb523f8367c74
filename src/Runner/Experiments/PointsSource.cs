namespace Metaheur.Runner;

/// <summary>
/// A fitting problem's points, from a file or generated. Results depend on the points, never on the file's name.
/// </summary>
internal abstract record PointsSource : ProblemSource
{
    [Setting("A file of points, relative to the experiment file")]
    public string? Points { get; init; }

    [InlineSettings]
    public ReadSettings Reading { get; init; } = new();

    [Setting("A built-in shape, in place of a file")]
    public string? Shape { get; init; }

    [Setting("How many points the shape has", Min = 4, Max = 50_000_000)]
    public int? Count { get; init; }

    [Setting("Standard deviation of normal noise added to each coordinate", Min = 0)]
    public double Noise { get; init; }

    [Setting("Chooses the noise")]
    public long NoiseSeed { get; init; } = 1;

    /// <summary>The points, once they have been loaded or taken from the store.</summary>
    public PointSet? Loaded { get; init; }

    /// <summary>The key of <see cref="Loaded"/> among a store's inputs.</summary>
    public string? LoadedKey { get; init; }

    public override string? Label => Shape ?? Path.GetFileNameWithoutExtension(Points);

    /// <summary>1 for each coordinate that gets noise, else 0. Of a function, only the value gets any.</summary>
    protected abstract Point NoisyAxes(int dimension);

    /// <summary>The source of a curve or surface problem that was built in code; null for any other.</summary>
    public static PointsSource? Of(Problem problem)
    {
        PointsSource? source = problem switch
        {
            CurveProblem { Task: var task } => new CurveSource { Loaded = task.Data.Input, Options = task.Options },
            SurfaceProblem { Task: var task } => new SurfaceSource { Loaded = task.Data.Input, Options = task.Options },
            _ => null,
        };
        return source is null ? null : source with { LoadedKey = KeyOf(source.Loaded!) };
    }

    public static string KeyOf(PointSet points) => StableHash.OfBytes(Blobs.From(points));

    /// <summary>Whether a setting only says where the points come from.</summary>
    public static bool IsOrigin(Setting setting) => setting.Path[0].DeclaringType == typeof(PointsSource);

    /// <summary>This source with its points, and with whatever else their file says.</summary>
    /// <param name="folder">What the file's path starts from.</param>
    /// <param name="tell">Hears what was read.</param>
    public abstract PointsSource Load(string folder, Action<string> tell);

    /// <summary>Null if the points are to be generated.</summary>
    protected PointFile? ReadFile(string folder, bool forSurface, Action<string> tell)
    {
        if ((Points is null) == (Shape is null))
            throw new InputException("give either points = \"FILE\" or shape = \"NAME\"");
        if (Points is null)
            return null;
        if (Count is not null)
            throw new InputException("count applies to a shape, not to a file of points");
        PointFile file = PointFile.Read(Path.Combine(folder, Points), Reading.ToOptions(forSurface));
        tell($"{Path.GetFileName(Points)}: {file.Description}");
        return file;
    }

    protected PointSet WithNoise(PointSet points)
    {
        if (Noise == 0)
            return points;
        var random = new Rng((ulong)NoiseSeed);
        Point size = Noise * NoisyAxes(points.Dimension);
        Point Offset() => new(size.X * random.Normal(), size.Y * random.Normal(), size.Z * random.Normal());
        return new PointSet(points.Select(point => point + Offset()), points.Dimension, points.Weights);
    }
}
