using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace Metaheur.Optimizers;

/// <summary>
/// The referee as a fitting method sees it, and its only way to it: the data, what may change, and steps that are
/// charged by the list in <see cref="Price"/>. Every shape is measured by the problem, and the best is kept.
/// </summary>
/// <remarks>
/// Lengths are in the fit's frame, in which the points are centred and their largest extent is 1, so a method needs no
/// absolute tolerances. A function's points have one coordinate, its value; its arguments are their parameters.
/// </remarks>
/// <typeparam name="TDraft">The kind of shape.</typeparam>
public abstract class FitSearch<TDraft>
    where TDraft : Draft
{
    /// <summary>
    /// Far more than any method needs to finish what it has begun, so only an endless loop gets here.
    /// </summary>
    private const int MostIdleSteps = 1000;

    private readonly Search search;
    private readonly IShapeProblem problem;
    private readonly TDraft? start;
    private bool isStartTaken;
    private ImmutableArray<Point> points;

    /// <summary>The best shape since <see cref="WhileWanted"/> passed on its last choice.</summary>
    private TDraft? bestOfChoice;
    private int shapesSinceStop;
    private int largestSizeAsked;
    private int questionsSinceGrowth;

    /// <summary><paramref name="usualStart"/> stands for the problem's own knots, which no one has chosen.</summary>
    private protected FitSearch(Search search, IShapeProblem problem, double[] usualStart)
    {
        this.search = search;
        this.problem = problem;
        double[] x = search.HasStart ? search.StartPoint() : usualStart;
        bool isNewStart = !x.SequenceEqual(usualStart) && !search.Best.SequenceEqual(x);
        if (isNewStart)
            search.Evaluate(x);
        start = isNewStart ? (TDraft)problem.DraftAt(x) : Best;
    }

    /// <summary>The points to fit. A curve's are in order along it, without outliers or a repeated start.</summary>
    public ImmutableArray<Point> Points
    {
        get
        {
            if (points.IsDefault)
                points = ImmutableCollectionsMarshal.AsImmutableArray(Array.ConvertAll(Rules.Data.Points, Point.From));
            return points;
        }
    }

    /// <summary>How much each point's squared distance counts. They average 1.</summary>
    public ImmutableArray<double> PointWeights => ImmutableCollectionsMarshal.AsImmutableArray(Rules.Data.Weights);

    /// <summary>How many coordinates the points have: 2 or 3, or 1 for a function.</summary>
    public int Dimension => Rules.Data.Dimension;

    /// <summary>A length in the fit's frame times this is one in the data's units.</summary>
    public double Scale => Rules.Data.Scale;

    public int Degree => Rules.Degree;

    /// <summary>What <see cref="Draft.Error"/> must not exceed; null unless the fit is to a tolerance.</summary>
    public double? Tolerance => Rules.Objective.Goal == FitGoal.Tolerance ? Rules.Objective.Tolerance : null;

    /// <summary>If false, every shape must have the problem's initial knots.</summary>
    public bool KnotsAreFree => Rules.KnotsAreFree;

    /// <summary>If false, every shape must be polynomial.</summary>
    public bool WeightsAreFree => Rules.WeightsAreFree;

    /// <inheritdoc cref="Search.Running"/>
    public bool Running => search.Running;

    /// <inheritdoc cref="Search.Remaining"/>
    public long Remaining => search.Remaining;

    /// <inheritdoc cref="Search.Random"/>
    public Rng Random => search.Random;

    /// <summary>How many threads the method may use for its own work. Only one at a time may call the search.</summary>
    public int Threads => search.Threads;

    /// <summary>For work of the method's own that runs long between two looks at <see cref="Running"/>.</summary>
    public CancellationToken Cancellation => search.Cancellation;

    /// <summary>The best shape so far, also of a chain's earlier stages.</summary>
    public TDraft? Best
    {
        get
        {
            if (search.BestSolution is TDraft submitted)
                return submitted;
            return search.Best.IsEmpty ? null : (TDraft)problem.DraftAt(search.Best);
        }
    }

    /// <summary>The last shape that was solved for or submitted.</summary>
    public TDraft? Latest { get; internal set; }

    private FitTask Rules => problem.Task;

    /// <summary>
    /// The shape to begin from: the best of a chain's earlier stages, or the one at a start that was given. If there
    /// is one and the method does not take it, the user is told that the method began afresh.
    /// </summary>
    /// <param name="isUsable">Says whether the method can begin from a shape; by default it can from any.</param>
    /// <returns>Null if there is none, or none that is usable.</returns>
    public TDraft? TakeStart(Func<TDraft, bool>? isUsable = null)
    {
        if (start is null || isUsable?.Invoke(start) == false)
            return null;
        isStartTaken = true;
        return start;
    }

    /// <summary>Adds a sentence, without its full stop, to <see cref="ShapeFit.Warnings"/>.</summary>
    public void Warn(string sentence) => search.Warn(sentence);

    /// <summary>
    /// Pays for a step that the method computes itself, such as a solve that it will not submit or derivatives of its
    /// own. False, with nothing charged, if the search has stopped or the budget cannot cover it.
    /// </summary>
    public bool TryPay(Price price) => search.TryPay(price);

    /// <summary>
    /// Whether the fit calls for a larger shape than this: a curve is short of the size given, the shape misses the
    /// tolerance, or the noise is not yet reached. Ask once for each size, with the best shape of that size.
    /// </summary>
    public abstract bool WantsLargerThan(TDraft draft);

    internal void WarnIfStartWasNotTaken(string method)
    {
        if (start is not null && !isStartTaken)
            Warn($"{method} cannot begin from the shape that it was handed, so it began afresh; the better is kept");
    }

    /// <inheritdoc cref="Search.PayForDone"/>
    internal void PayForDone(Price price) => search.PayForDone(price);

    /// <summary>
    /// The limits of a search of the method's own within this one, which the method pays for afterwards. Any thread may
    /// ask.
    /// </summary>
    /// <param name="evaluations">It gets no more than remain, and at least one.</param>
    /// <param name="shareOfTime">Of the time that remains, if that is limited.</param>
    internal SearchOptions InnerLimits(long evaluations, double shareOfTime = 1) =>
        new()
        {
            Evaluations = Math.Max(1, Math.Min(evaluations, Remaining)),
            Seconds = FitSettings.AtLeastAnInstant(shareOfTime * search.RemainingSeconds),
        };

    /// <summary>Refuses to be asked for ever about shapes that do not grow, since a fit need have no budget.</summary>
    private protected void RequireGrowth(int size)
    {
        questionsSinceGrowth = size > largestSizeAsked ? 0 : questionsSinceGrowth + 1;
        largestSizeAsked = Math.Max(largestSizeAsked, size);
        if (questionsSinceGrowth > MostIdleSteps)
            throw new InputException("the fitting method keeps asking WantsLargerThan, but its shape does not grow");
    }

    /// <summary>Hands the referee a measured shape, for the price of a trial.</summary>
    private protected TDraft Enter(TDraft draft)
    {
        shapesSinceStop += Running ? 0 : 1;
        if (shapesSinceStop > MostIdleSteps)
            throw new InputException("the fitting method goes on after the search has stopped; loop on Running");
        search.Submit(draft);
        Latest = draft;
        if (bestOfChoice is null || draft.Value < bestOfChoice.Value)
            bestOfChoice = draft;
        return draft;
    }

    /// <summary>Passes on ever larger choices, each of which must lead to a shape, while one is wanted.</summary>
    internal IEnumerable<T> WhileWanted<T>(IEnumerable<T> choices)
    {
        foreach (T choice in choices)
        {
            bestOfChoice = null;
            yield return choice;
            if (bestOfChoice is null)
                throw new InputException(
                    $"the fitting method tried no shape at the size {choice}; call Solve or Submit"
                );
            if (!WantsLargerThan(bestOfChoice))
                yield break;
        }
    }

    /// <summary>The linearisation of a least-squares solve, if the budget covers it.</summary>
    /// <param name="knots">The interior knots of each direction.</param>
    /// <param name="weights">Those of the distinct control points.</param>
    /// <param name="residualsOf">Solves on knots and weights, and returns the residuals.</param>
    private protected Linearization? Linearize(
        double[][] knots,
        double[] weights,
        Func<double[][], double[], double[]> residualsOf
    )
    {
        double[][] freeKnots = KnotsAreFree ? knots : [];
        double[] freeWeights = WeightsAreFree ? weights : [];
        int variables = freeKnots.Sum(direction => direction.Length) + freeWeights.Length;

        // Without variables only the residuals are left, which are a trial's work.
        if (!TryPay(variables > 0 ? Price.Linearization(variables) : Price.Trial))
            return null;
        return Linearization.ByDifferences(freeKnots, freeWeights, () => residualsOf(knots, weights));
    }
}
