using System.Text.Json;
using System.Text.Json.Nodes;

namespace Metaheur.Runner;

/// <summary>The statistics of each optimiser on each problem, as CSV or JSON. A failed run's infinite score is empty or null.</summary>
internal static class SummaryExport
{
    public static void WriteCsv(TextWriter writer, Analysis analysis)
    {
        foreach (
            var (index, (ranking, place)) in analysis
                .Rankings.SelectMany(ranking => Enumerable.Range(0, ranking.Standings.Count), ValueTuple.Create)
                .Index()
        )
        {
            (string Key, double? Value)[] figures = Figures(ranking, place);
            if (index == 0)
                writer.WriteLine($"problem,optimizer,{string.Join(',', figures.Select(figure => figure.Key))}");
            writer.WriteLine(
                $"{Csv.Text(ranking.Problem)},{Csv.Text(ranking.Standings[place].Optimizer)},{string.Join(',', figures.Select(figure => Csv.Number(Finite(figure.Value))))}"
            );
        }
    }

    public static void WriteJson(TextWriter writer, Analysis analysis) =>
        writer.WriteLine(
            new JsonObject
            {
                ["name"] = analysis.Plan.Name,
                ["verdict"] = analysis.Verdict.Conclusion,
                ["experiment"] = analysis.Plan.Toml,
                ["overall"] = analysis.Overall is not { } overall
                    ? null
                    : new JsonObject
                    {
                        ["friedman_p"] = overall.FriedmanP,
                        ["optimizers"] = List(
                            overall.Optimizers.Select(
                                (name, place) =>
                                    new JsonObject
                                    {
                                        ["optimizer"] = name,
                                        ["mean_rank"] = overall.MeanRanks[place],
                                        ["p_against_each"] = Numbers(
                                            overall.Optimizers.Select((_, other) => overall.Pairwise[place, other].P)
                                        ),
                                    }
                            )
                        ),
                    },
                ["problems"] = List(
                    analysis.Rankings.Select(ranking => new JsonObject
                    {
                        ["problem"] = ranking.Problem,
                        ["verdict"] = ranking.Verdict.Conclusion,
                        ["optimizers"] = List(
                            ranking.Standings.Select(
                                (standing, place) =>
                                    new JsonObject([
                                        new("optimizer", standing.Optimizer),
                                        .. Figures(ranking, place)
                                            .Select(figure =>
                                                KeyValuePair.Create(figure.Key, (JsonNode?)Finite(figure.Value))
                                            ),
                                        new(
                                            "p_against_each",
                                            Numbers(
                                                ranking.Standings.Select((_, other) => ranking.Pairwise[place, other].P)
                                            )
                                        ),
                                        new("scores", Numbers(standing.Scores)),
                                    ])
                            )
                        ),
                    })
                ),
            }.ToJsonString(new JsonSerializerOptions { WriteIndented = true, NewLine = "\n" })
        );

    private static (string Key, double? Value)[] Figures(Ranking ranking, int place) =>
        ranking.Standings[place] is var standing && standing.MedianInterval is var (low, high)
            ?
            [
                ("rank", place + 1),
                ("runs", standing.Scores.Count),
                ("failed", standing.FailedRuns),
                ("median", standing.Median),
                ("median_low", low),
                ("median_high", high),
                ("mean", standing.Scores.Average()),
                ("q1", standing.LowerQuartile),
                ("q3", standing.UpperQuartile),
                ("best", standing.Best),
                ("p_vs_first", ranking.Pairwise[0, place].P),
                ("a12_of_first", ranking.Pairwise[0, place].Advantage),
                ("success_at", ranking.Goal),
                ("success_rate", standing.SuccessRate),
                ("ert", standing.ExpectedRunningTime),
                ("evaluations", standing.Evaluations),
                ("seconds", standing.Seconds),
            ]
            : [];

    private static double? Finite(double? value) => double.IsFinite(value ?? 0) ? value : null;

    private static JsonArray List(IEnumerable<JsonNode?> items) => [.. items];

    private static JsonArray Numbers(IEnumerable<double> values) =>
        List(values.Select(value => (JsonNode?)Finite(value)));
}
