using GateSim.Ldpc;
using GateSim.Reports.Drawing;
using GateSim.Reports.Pages;
using GateSim.Studies;
using GateSim.Studies.Patterns;
using static GateSim.Reports.JsonReport;
using static GateSim.Reports.Wording;

namespace GateSim.Reports.Patterns;

internal sealed class PatternReport(PatternStudy study) : Report(study.Kind, study.Request)
{
    private const int MostListed = 20;
    private const int MostDrawn = 300;

    internal override JsonObject Results() =>
        new()
        {
            ["code"] = study.Plan.Code.Name,
            ["decoder"] = study.Plan.Decoder.Algorithm.Name,
            ["weight"] = study.Plan.Weight,
            ["exhaustive"] = study.Enumerated == study.Plan.Decoder.Algorithm,
            ["enumerated_decoder"] = study.Enumerated.Name,
            ["total_patterns"] = study.TotalPatterns,
            ["failing_patterns"] = study.FailingCount,
            ["listed_patterns"] = study.ListedCount,
            ["corrected_share"] = study.CorrectedShare,
            ["circulant_size"] = study.CirculantSize,
            ["classes"] = ListOf(study.Classes, kind => new JsonObject
            {
                ["a"] = kind.Example.Variables.Length,
                ["b"] = kind.Example.OddChecks,
                ["count"] = kind.Count,
                ["example"] = ListOf(kind.Example.Variables),
                ["corrected_share"] = kind.CorrectedShare,
            }),
            ["error_floor"] = ListOf(study.Plan.Alphas, alpha => new JsonObject
            {
                ["alpha"] = alpha,
                ["fer"] = Significant(study.ErrorFloor(alpha)),
                ["fer_high"] = study.ErrorFloorHigh(alpha) is { } high ? Significant(high) : null,
            }),
            ["seconds"] = Rounded(study.Seconds, 3),
            ["warnings"] = ListOf(Warnings()),
        };

    public override void WriteCsv(TextWriter output)
    {
        int[] oddChecks = [.. study.Classes.Select(kind => kind.Example.OddChecks)];
        IEnumerable<JsonObject> rows =
            from pattern in study.FailingPatterns()
            select new JsonObject
            {
                ["class"] = pattern.Class,
                ["a"] = pattern.Errors.Length,
                ["b"] = oddChecks[pattern.Class],
                ["errors"] = string.Join(' ', pattern.Errors),
            };
        CsvTable.Write(output, ["class", "a", "b", "errors"], rows);
    }

    internal override string Status(RunProgress step) => $"{step.Failed:N0} of {step.Tried:0.0e0} patterns fail";

    internal override void Summarize(ISummary summary)
    {
        DecoderAlgorithm algorithm = study.Plan.Decoder.Algorithm;
        ImmutableArray<PatternClass> classes = study.Classes;
        bool isSampled = study.CorrectedShare is not null;
        string corrected = $"corrects {Percent(study.CorrectedShare)} of {study.Plan.Trials} trials on each of those";
        string trials = isSampled
            ? $"{corrected}. This is a sample, not exhaustive"
            : "is tried only on those, so nothing is known of it";
        string? kept = study.ListedCount < study.FailingCount ? $"only the first {study.ListedCount:N0}" : null;
        summary.Heading($"All patterns of {study.Plan.Weight} wrong bits on {study.Plan.Code.Name}");
        summary.Facts(
            ("Patterns", $"{study.TotalPatterns:N0}, in {Duration(study.Seconds)}"),
            ($"{study.Enumerated.Title} fails on", $"{study.FailingCount:N0}, exactly"),
            (algorithm.Title, algorithm == study.Enumerated ? null : trials),
            ($"Kept for {OptionName.Output}", kept)
        );
        summary.Warnings(Warnings());
        if (classes.IsEmpty)
        {
            return;
        }

        summary.Table(
            classes.Take(MostListed).Index(),
            (">Class", kind => $"{kind.Index}"),
            ("(a, b)", kind => LabelOf(kind.Item)),
            (">Patterns", kind => $"{kind.Item.Count:N0}"),
            (isSampled ? ">Corrected" : "", kind => Percent(kind.Item.CorrectedShare) ?? ""),
            ("Example", kind => string.Join(',', kind.Item.Example.Variables))
        );
        summary.Lines([
            "The patterns of a class have the same shape: a wrong bits, which leave b checks unsatisfied. "
                + "They set this floor under the error rate:",
        ]);
        summary.Table(
            study.Plan.Alphas,
            (">Alpha", alpha => $"{alpha:0.###e0}"),
            (">FER from these patterns", alpha => study.CorrectedShare == 1 ? "no trial failed" : Rate(study.ErrorFloor(alpha))),
            (isSampled ? ">At most, with 95%" : "", alpha => Rate(study.ErrorFloorHigh(alpha) ?? 0))
        );
        if (classes.Length > MostListed)
        {
            summary.Lines([$"{OptionName.Json} gives all {classes.Length} classes."]);
        }

        if (!study.Enumerated.IsOwn)
        {
            summary.Literal("To replay an example:", ReplayCommand(classes[0]));
        }
    }

    internal override void Illustrate(Page page, int threads, CancellationToken cancellation)
    {
        ImmutableArray<PatternClass> classes = study.Classes;
        if (classes.IsEmpty)
        {
            return;
        }

        page.Heading(classes.Length > MostDrawn ? $"The {MostDrawn} largest classes" : "The classes");
        page.Lines(["Circles are the wrong bits of an example. Squares are their checks, filled where they are unsatisfied."]);
        foreach ((int index, PatternClass kind) in classes.Take(MostDrawn).Index())
        {
            string caption = $"Class {index}: {LabelOf(kind)}, {kind.Count:N0} patterns.";
            page.Figure($"class-{index}", caption, SubgraphDrawing.Draw(kind.Example));
        }
    }

    private static string LabelOf(PatternClass kind) => $"({kind.Example.Variables.Length}, {kind.Example.OddChecks})";

    private IEnumerable<string> Warnings()
    {
        string own = study.Plan.Decoder.Algorithm.Title;
        string enumerated = study.Enumerated.Title;
        if (study.EnumeratesAnotherFamily)
        {
            yield return $"An earlier release began this search, on the failures of {enumerated}, "
                + $"so the floor of {own} may be far too low. Run it again without this file.";
        }
        else if (own != enumerated)
        {
            yield return $"{own} may also fail on patterns that {enumerated} corrects. "
                + "Those are not tried, so the floor is a lower bound.";
        }
    }

    private string ReplayCommand(PatternClass kind)
    {
        string code = (string?)Request["code"] ?? study.Plan.Code.Name;
        DecoderOptions decoder = study.Plan.Decoder with { Algorithm = study.Enumerated };
        string errors = string.Join(',', kind.Example.Variables);
        return CommandLine.Of("decode", code, Request, decoder, OptionName.Trace, OptionName.Errors, errors);
    }
}
