namespace Metaheur.Optimizers;

/// <summary>
/// How fast a search evaluates. It looks only at the later half to three quarters of the evaluations, since the first
/// are slowed by compiling and by starting programs.
/// </summary>
internal sealed class Pace
{
    private (long Evaluations, double Seconds) older;
    private (long Evaluations, double Seconds) newer;

    /// <summary>The count of evaluations at which <see cref="Mark"/> is due.</summary>
    public long NextMark => 2 * newer.Evaluations;

    public void Mark(long evaluations, double seconds)
    {
        older = newer;
        newer = (evaluations, seconds);
    }

    /// <summary>Evaluations a second; NaN before the first.</summary>
    public double At(long evaluations, double seconds) => (evaluations - older.Evaluations) / (seconds - older.Seconds);
}
