using System.Diagnostics;
using System.Runtime.InteropServices;
using Metaheur.Cli;

// Wrappers such as timeout send each signal twice, so one that follows this soon is the same request. Empirical.
const int RepeatMilliseconds = 200;

var sinceFirst = new Stopwatch();
using var interrupted = new CancellationTokenSource();
using var ctrlC = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
return Application.Run(args, Terminal.OfProcess(interrupted.Token));

// The first signal asks for an orderly stop, and a later one ends the process at once.
void Interrupt(PosixSignalContext signal)
{
    sinceFirst.Start();
    signal.Cancel = sinceFirst.ElapsedMilliseconds < RepeatMilliseconds;
    interrupted.Cancel();
}
