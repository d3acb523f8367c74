using System.Diagnostics;

namespace Metaheur.Runner;

/// <summary>One optimiser on one problem with one seed. A problem that needs disposing belongs to this run alone.</summary>
internal sealed record SingleRun(string Pairing, int Run, Problem Problem, Optimizer Optimizer, SearchOptions Options)
{
    /// <summary>Where a costly problem's evaluations are kept until the run is stored.</summary>
    public string? JournalPath { get; init; }

    /// <summary>Whatever goes wrong becomes a failed record, so that it cannot stop other runs. <paramref name="keep"/> is given a fitting run's shape.</summary>
    /// <exception cref="OperationCanceledException">The run was cut short, and must not be stored.</exception>
    public RunRecord Execute(CancellationToken cancellation, Action<ShapeFit>? keep = null)
    {
        long started = Stopwatch.GetTimestamp();
        Search? search = null;
        try
        {
            using var owned = Problem as IDisposable;
            using CancellationTokenRegistration stopWaiting = Problem is CommandProblem command
                ? cancellation.Register(command.Dispose)
                : default;
            using Journal? journal = Problem.IsCostly && JournalPath is not null ? new Journal(JournalPath) : null;
            Optimizer.Minimize(search = new Search(Problem, Options with { Journal = journal }, cancellation));
            cancellation.ThrowIfCancellationRequested();
            SearchResult result = search.Result();
            if (result.Violation > 0)
                throw new SearchFailedException(
                    $"no point kept the constraints; the nearest broke them by {Figure.Of(result.Violation)}"
                );
            return new RunRecord(
                Pairing,
                Run,
                Options.Seed,
                null,
                result.Value,
                result.Evaluations,
                result.Seconds,
                [.. result.X],
                [.. result.Trace],
                FitOf(result, keep)
            );
        }
        catch (Exception error)
        {
            cancellation.ThrowIfCancellationRequested();
            string failure = error is SearchFailedException or InputException
                ? error.Message
                : $"{error.GetType().Name}: {error.Message}";
            return new RunRecord(
                Pairing,
                Run,
                Options.Seed,
                failure,
                null,
                search?.Evaluations ?? 0,
                Stopwatch.GetElapsedTime(started).TotalSeconds,
                [],
                [],
                null
            );
        }
    }

    /// <summary>Akaike's criterion, m·ln(SSE / m) + 2k.</summary>
    private static double Aic(double rms, int points, int freedoms) =>
        (2.0 * points * Math.Log(Math.Max(rms, double.Epsilon))) + (2 * freedoms);

    private FitRecord? FitOf(SearchResult result, Action<ShapeFit>? keep)
    {
        (ShapeFit Fit, int Coordinates, string Json)? shape = Problem switch
        {
            CurveProblem curves when new CurveFit(curves, result) is var curve => (
                curve,
                curves.Task.Data.Dimension,
                ShapeJson.Write(curve.Curve)
            ),
            SurfaceProblem surfaces when new SurfaceFit(surfaces, result) is var surface => (
                surface,
                surfaces.Task.Data.Dimension,
                ShapeJson.Write(surface.Surface)
            ),
            _ => null,
        };
        if (shape is not var (fit, coordinates, json))
            return null;
        keep?.Invoke(fit);
        return new FitRecord(
            fit.ControlPointCount,
            fit.MaxError,
            fit.RmsError,
            Aic(fit.RmsError, fit.Distances.Count, (fit.ControlPointCount * coordinates) + Problem.Dimension),
            json
        );
    }
}
