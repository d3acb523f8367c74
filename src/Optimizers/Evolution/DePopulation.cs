namespace Metaheur.Optimizers;

/// <summary>The individuals of differential evolution, each with a trial that competes for its place.</summary>
internal sealed class DePopulation
{
    private readonly Search search;

    /// <summary>Draws and evaluates the first generation.</summary>
    public DePopulation(Search search, int size)
    {
        this.search = search;
        Size = size;
        X = search.StartPopulation(size);
        Costs = new Cost[size];
        Trials = JaggedArray.Zeros(size, search.Dimension);
        TrialCosts = new Cost[size];
        search.Evaluate(X, Costs);
    }

    /// <summary>How many entries of each array are in use.</summary>
    public int Size { get; private set; }

    public double[][] X { get; }

    public Cost[] Costs { get; }

    public double[][] Trials { get; }

    public Cost[] TrialCosts { get; }

    /// <summary>Writes the indices of the best individuals, as many as fit, best first.</summary>
    public void Rank(Span<int> order) => Cost.Rank(Costs.AsSpan(0, Size), order);

    public void EvaluateTrials() => search.Evaluate(Trials.AsSpan(0, Size), TrialCosts);

    /// <summary>Each trial replaces its parent unless it is worse. Accepting ties lets plateaus be crossed.</summary>
    public void Select()
    {
        for (int i = 0; i < Size; i++)
        {
            if (TrialCosts[i] <= Costs[i])
            {
                (X[i], Trials[i]) = (Trials[i], X[i]);
                Costs[i] = TrialCosts[i];
            }
        }
    }

    /// <summary>The last individual takes the place of the worst.</summary>
    public void RemoveWorst()
    {
        int last = Size - 1;
        int worst = last;
        for (int i = 0; i < last; i++)
        {
            if (Costs[i] > Costs[worst])
                worst = i;
        }
        X[worst] = X[last];
        Costs[worst] = Costs[last];
        Size--;
    }
}
