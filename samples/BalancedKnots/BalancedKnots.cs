using Metaheur.Optimizers;
using Metaheur.Problems;

namespace Samples;

[Named("balanced-knots", "Moves the knots until every span has about the same error")]
public sealed record BalancedKnots : FittingMethod, ICurveMethod
{
    [Setting("How often the knots are placed anew at each size", Min = 0)]
    public int Rounds { get; init; } = 8;

    public override Vary? Varies => Vary.Knots;

    public void Fit(CurveSearch search)
    {
        foreach (int size in search.Sizes())
        {
            CurveDraft draft = search.Solve(search.InitialKnots(size));
            for (int round = 0; round < Rounds && search.Running; round++)
                draft = search.Solve(Rebalanced(search, draft), parameters: search.Project(draft));
        }
    }

    /// <summary>Knots that share the spans' needs equally, so that spans with large errors get narrower.</summary>
    private static IEnumerable<double> Rebalanced(CurveSearch search, CurveDraft draft)
    {
        double[] breaks = [0, .. draft.Knots(), 1];
        double[] needs = Needs(search, draft, breaks);
        double share = needs.Sum() / needs.Length;
        double covered = 0;
        int span = 0;
        for (int knot = 1; knot < needs.Length; knot++)
        {
            while (covered + needs[span] < knot * share)
            {
                covered += needs[span];
                span++;
            }
            double within = ((knot * share) - covered) / needs[span];
            yield return breaks[span] + (within * (breaks[span + 1] - breaks[span]));
        }
    }

    /// <summary>
    /// A span's error grows as its width to the power degree + 1, so it needs that root of its error.
    /// </summary>
    private static double[] Needs(CurveSearch search, CurveDraft draft, double[] breaks)
    {
        // Even a span without points or error needs a little, or it would vanish.
        double[] errors = [.. Enumerable.Repeat((draft.Error / 100) + 1e-15, breaks.Length - 1)];
        int span = 0;
        foreach (var (parameter, distance) in search.Project(draft).Zip(draft.Distances))
        {
            while (parameter > breaks[span + 1])
                span++;
            errors[span] = Math.Max(errors[span], distance);
        }
        return Array.ConvertAll(errors, error => Math.Pow(error, 1.0 / (search.Degree + 1)));
    }
}
