namespace Metaheur.Optimizers;

/// <summary>Something that an optimiser must do.</summary>
/// <param name="Name">What it must do, as in "stops soon when it is cancelled".</param>
/// <param name="FindFailure">Tries the optimiser. Returns what went wrong, or null if the rule holds.</param>
internal sealed record Rule(string Name, Func<string?> FindFailure);

/// <summary>The outcome of one rule.</summary>
/// <param name="Rule">The rule's name.</param>
/// <param name="Failure">What went wrong; null if the rule holds.</param>
/// <param name="HasHung">Whether the optimiser never returned, and may still be running.</param>
internal sealed record Finding(string Rule, string? Failure, bool HasHung = false)
{
    /// <summary>If the optimiser threw, the frames of its own code, one to a line.</summary>
    public string? Stack { get; init; }
}

/// <summary>
/// What every optimiser must do. Each rule is a kind of fault that users of other optimisation tools have reported.
/// No rule asks for what the <see cref="Search"/> enforces anyway, such as the budget, the bounds or the start, and the
/// tests hold an optimiser that breaks each. An optimiser also breaks a rule by throwing or hanging in it.
/// </summary>
internal static class Conformance
{
    /// <summary>How long a run may go without evaluating. The problems are so small that only a hang should.</summary>
    private static readonly TimeSpan UsualPatience = TimeSpan.FromSeconds(20);

    /// <summary>Tries the rules that apply, one as each finding is read. A hang ends the check.</summary>
    public static IEnumerable<Finding> Check(Optimizer optimizer, TimeSpan? patience = null)
    {
        foreach (Rule rule in RulesFor(optimizer, patience))
        {
            Finding finding = Try(rule);
            yield return finding;
            if (finding.HasHung)
                yield break;
        }
    }

    public static List<Rule> RulesFor(Optimizer optimizer, TimeSpan? patience = null)
    {
        var candidate = new Candidate(optimizer, patience ?? UsualPatience);
        var rules = new List<Rule>();

        Problem function = VectorRules.Bowl();
        string? refusal = optimizer.WhyUnsuitable(function);
        if (refusal is null)
        {
            rules.AddRange(new CommonRules(candidate, function, "on a plain function").All);
            rules.AddRange(new VectorRules(candidate).All);
            rules.AddRange(new LimitRules(candidate).All);
        }

        Problem curve = Curve(optimizer);
        if (optimizer.WhyUnsuitable(curve) is null)
            rules.AddRange(new CommonRules(candidate, curve, "on a curve").All);

        Problem surface = Surface(optimizer);
        if (optimizer.WhyUnsuitable(surface) is null)
            rules.AddRange(new CommonRules(candidate, surface, "on a surface").All);

        if (rules.Count == 0)
            rules.Add(new Rule("applies to a test problem", () => $"it refuses them all: {refusal}"));
        return rules;
    }

    public static Finding Try(Rule rule)
    {
        try
        {
            return new Finding(rule.Name, rule.FindFailure());
        }
        catch (HangException hang)
        {
            return new Finding(rule.Name, $"{hang.Message}. No further rules were tried", HasHung: true);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            Exception cause = (error as AggregateException)?.InnerException ?? error;
            return new Finding(rule.Name, $"it threw {cause.GetType().Name}: {cause.Message}")
            {
                Stack = UserFrames.Of(cause),
            };
        }
    }

    private static CurveProblem Curve(Optimizer optimizer)
    {
        var chirp = new PointSet(Enumerable.Range(0, 40).Select(i => new Point(i / 10.0, Portable.Sin(i * i / 300.0))));
        var options = new CurveOptions
        {
            ControlPoints = 7,
            Vary = optimizer.PreferredVary,
            Error = ErrorKind.Parametric,
        };
        return new CurveProblem(chirp, options);
    }

    private static SurfaceProblem Surface(Optimizer optimizer)
    {
        var options = new SurfaceOptions
        {
            Grid = new GridSize(12, 12),
            ControlPoints = optimizer is SinglePatch ? null : new GridSize(5, 5),
            Vary = optimizer.PreferredVary,
        };
        return new SurfaceProblem(SurfaceShapes.Generate("sinc", 144), options);
    }
}
