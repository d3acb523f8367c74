using System.Diagnostics;

namespace Metaheur.Runner;

/// <summary>One optimiser on one problem with one seed.</summary>
internal sealed record SingleRun(string Pairing, int Run, Problem Problem, Optimizer Optimizer, SearchOptions Options)
{
    /// <summary>Where a costly problem's evaluations are kept until the run is stored.</summary>
    public string? JournalPath { get; init; }

    /// <summary>Whether the problem is the user's own object.</summary>
    public bool IsProblemBorrowed { get; init; }

    /// <summary>A problem that needs disposing belongs to this run alone, unless it is borrowed.</summary>
    public IDisposable? OwnedProblem => IsProblemBorrowed ? null : Problem as IDisposable;

    /// <summary>Whatever goes wrong becomes a failed record, so that it cannot stop other runs.</summary>
    /// <param name="cancellation">Cuts the run short.</param>
    /// <param name="keep">Is given a fitting run's shape.</param>
    /// <exception cref="OperationCanceledException">The run was cut short, and must not be stored.</exception>
    public RunRecord Execute(CancellationToken cancellation, Action<ShapeFit>? keep = null)
    {
        long started = Stopwatch.GetTimestamp();
        Search? search = null;
        try
        {
            using IDisposable? owned = OwnedProblem;

            // Ending a command's processes is the only way to stop waiting for their answers.
            using CancellationTokenRegistration stopWaiting = Problem is CommandProblem command
                ? cancellation.Register(command.Dispose)
                : default;
            using Journal? journal = JournalPath is null ? null : new Journal(JournalPath);
            search = new Search(Problem, Options with { Journal = journal }, cancellation);
            Optimizer.Minimize(search);
            cancellation.ThrowIfCancellationRequested();
            return Succeeded(search.Result(), keep);
        }
        catch (Exception error)
        {
            cancellation.ThrowIfCancellationRequested();
            return Failed(error, search?.Evaluations ?? 0, Stopwatch.GetElapsedTime(started).TotalSeconds);
        }
    }

    /// <summary>Akaike's criterion, m·ln(SSE / m) + 2k, for m points and k degrees of freedom.</summary>
    private static double Aic(double rms, int points, int freedoms) =>
        (2.0 * points * Portable.Log(Math.Max(rms, double.Epsilon))) + (2 * freedoms);

    private RunRecord Succeeded(SearchResult result, Action<ShapeFit>? keep)
    {
        if (result.Violation > 0)
        {
            throw new SearchFailedException(
                $"no point kept the constraints; the nearest broke them by {NumberText.Of(result.Violation)}"
            );
        }

        return new RunRecord(
            Pairing,
            Run,
            Options.Seed,
            Failure: null,
            result.Value,
            result.Evaluations,
            result.Seconds,
            [.. result.X],
            [.. result.Trace],
            FitOf(result, keep)
        );
    }

    private RunRecord Failed(Exception error, long evaluations, double seconds)
    {
        bool isOurs = error is SearchFailedException or InputException;
        string failure = isOurs ? error.Message : $"{error.GetType().Name}: {error.Message}";
        return new RunRecord(Pairing, Run, Options.Seed, failure, Best: null, evaluations, seconds, [], [], Fit: null);
    }

    private FitRecord? FitOf(SearchResult result, Action<ShapeFit>? keep)
    {
        FitRecord Record(ShapeFit fit, int coordinates, string json)
        {
            keep?.Invoke(fit);
            int freedoms = (fit.ControlPointCount * coordinates) + Problem.Dimension;
            double aic = Aic(fit.RmsError, fit.Distances.Count, freedoms);
            return new FitRecord(fit.ControlPointCount, fit.MaxError, fit.RmsError, aic, json);
        }

        if (Problem is CurveProblem curves)
        {
            var fit = new CurveFit(curves, result);
            return Record(fit, curves.Task.Data.Dimension, ShapeJson.Write(fit.Curve));
        }

        if (Problem is SurfaceProblem surfaces)
        {
            var fit = new SurfaceFit(surfaces, result);
            return Record(fit, surfaces.Task.Data.Dimension, ShapeJson.Write(fit.Surface));
        }

        return null;
    }
}
