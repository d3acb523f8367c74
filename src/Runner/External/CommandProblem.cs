namespace Metaheur.Runner;

/// <summary>An objective that child processes answer. One starts for each thread that evaluates at the same time, and all end with the problem.</summary>
internal sealed class CommandProblem(Bounds bounds, int constraintCount, Func<ChildProcess> start)
    : Problem(bounds),
        IDisposable
{
    private readonly Lock gate = new();
    private readonly List<ChildProcess> all = [];
    private readonly Stack<ChildProcess> idle = [];
    private bool disposed;

    internal override bool IsConstrained => constraintCount > 0;

    public override double Evaluate(ReadOnlySpan<double> x) => Assess(x).Value;

    public void Dispose()
    {
        lock (gate)
        {
            disposed = true;
            all.ForEach(child => child.Dispose());
            all.Clear();
        }
    }

    internal override Outcome Assess(ReadOnlySpan<double> x)
    {
        ChildProcess? child;
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(disposed, this);
            if (!idle.TryPop(out child))
                all.Add(child = start());
        }

        string answer = child.Ask(string.Join(' ', x.ToArray().Select(value => Csv.Number(value))));
        double?[] numbers = Array.ConvertAll(
            answer.Split([' ', '\t', '\r'], StringSplitOptions.RemoveEmptyEntries),
            Number
        );
        if (numbers.Length != 1 + constraintCount || numbers.Contains(null))
            throw child.Failure(
                $"did not answer with {(constraintCount == 0 ? "one number" : $"{1 + constraintCount} numbers")}"
            );
        lock (gate)
            idle.Push(child);
        return new Outcome(numbers[0]!.Value, Constraints.Violation([.. numbers.Skip(1).OfType<double>()]));
    }

    private static double? Number(string text) =>
        double.TryParse(
            text.EndsWith("inf", StringComparison.OrdinalIgnoreCase) ? text + "inity" : text,
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out double value
        )
            ? value
            : null;
}
