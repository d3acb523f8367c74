namespace Metaheur.Problems;

/// <summary>What curve and surface problems offer beyond a vector of variables.</summary>
internal interface IShapeProblem
{
    FitTask Task { get; }

    FitGoal Goal => Task.Objective.Goal;

    /// <summary>How many of the variables, from the first, are knots.</summary>
    int KnotVariables { get; }

    /// <summary>The measured shape that a point of the search stands for.</summary>
    Draft DraftAt(ReadOnlySpan<double> x);
}
