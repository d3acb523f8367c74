using System.Collections.Concurrent;

namespace Metaheur.Cli;

/// <summary>
/// An experiment's progress on the terminal. The bar appears only at the first report, so that what is said before
/// the runs start is not drawn over.
/// </summary>
internal sealed class RunProgressBar(Terminal terminal, string title) : IProgress<RunProgress>, IDisposable
{
    private readonly BlockingCollection<RunProgress> reports = [];
    private Task? drawing;

    public void Report(RunProgress value)
    {
        if (!terminal.ErrorIsScreen)
            return;
        drawing ??= Task.Factory.StartNew(
            () => terminal.WithProgress(title, ShowReports),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        reports.Add(value);
    }

    /// <summary>Returns once the bar has left the screen.</summary>
    public void Dispose()
    {
        reports.CompleteAdding();
        drawing?.GetAwaiter().GetResult();
        reports.Dispose();
    }

    private bool ShowReports(Action<double, double, string> show)
    {
        foreach (RunProgress progress in reports.GetConsumingEnumerable())
            show(progress.Done, progress.Total, progress.ToString());
        return true;
    }
}
