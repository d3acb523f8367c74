using System.Text.Json.Nodes;

namespace Metaheur.Cli;

/// <summary>What a fit prints.</summary>
internal sealed record FitSummary(ShapeFit Fit, string Method, int Degree)
{
    public string Size { get; init; } = $"{Fit.ControlPointCount}";

    /// <summary>More members for the JSON form.</summary>
    public (string Key, double Value)[] Extras { get; init; } = [];

    /// <summary>A last line for the text form.</summary>
    public string? Remark { get; init; }

    public void Print(Terminal terminal, bool asJson)
    {
        if (asJson)
            terminal.Out.WriteLine(ToJson().ToJsonString());
        else
            WriteText(terminal.Out);
    }

    private JsonObject ToJson()
    {
        var summary = new JsonObject
        {
            ["points"] = Fit.Distances.Count,
            ["method"] = Method,
            ["degree"] = Degree,
            ["controlPoints"] = Fit.ControlPointCount,
            ["maxError"] = Fit.MaxError,
            ["rmsError"] = Fit.RmsError,
            ["deviation"] = Fit.Deviation,
            ["toleranceMet"] = Fit.ToleranceMet,
            ["warnings"] = new JsonArray([.. Fit.Warnings.Select(warning => JsonValue.Create(warning))]),
            ["evaluations"] = Fit.Evaluations,
            ["seconds"] = Fit.Seconds,
            ["stopReason"] = SettingText.Format(Fit.StopReason),
        };
        foreach (var (key, value) in Extras)
            summary[key] = value;
        return summary;
    }

    private void WriteText(TextWriter writer)
    {
        string shape = $"{Size} control points of degree {Degree}";
        writer.WriteLine($"{shape} for {Fit.Distances.Count} points, by {Method} in {NumberText.Of(Fit.Seconds, 2)} s");
        writer.WriteLine($"max error {NumberText.Of(Fit.MaxError)}, RMS error {NumberText.Of(Fit.RmsError)}");
        writer.WriteLine($"between the points, up to {NumberText.Of(Fit.Deviation)} from the data");
        if (Remark is not null)
            writer.WriteLine(Remark);
    }
}
