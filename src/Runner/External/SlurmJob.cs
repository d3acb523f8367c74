namespace Metaheur.Runner;

/// <summary>A job that Slurm has accepted. It has a <paramref name="Cluster"/> only at a site with several.</summary>
internal sealed record SlurmJob(string Id, string? Cluster = null)
{
    /// <summary>Reads "ID" or "ID;CLUSTER" from `sbatch --parsable`, among whatever a site's wrapper adds.</summary>
    public static SlurmJob? Parse(string output)
    {
        string[]? parts = output
            .Split('\n')
            .Select(line => line.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
            .LastOrDefault(words => words.Length is 1 or 2 && words[0].All(char.IsAsciiDigit));
        return parts is null ? null : new SlurmJob(parts[0], parts.ElementAtOrDefault(1));
    }

    public override string ToString() => Cluster is null ? Id : $"{Id} on cluster {Cluster}";
}
