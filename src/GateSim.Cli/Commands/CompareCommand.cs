using GateSim.Cli.Options;
using GateSim.Reports.Comparisons;

namespace GateSim.Cli.Commands;

internal sealed class CompareCommand(Syntax syntax)
    : ToolCommand(
        syntax,
        "compare",
        "Say what changed between two estimates, and whether it is more than chance.",
        "old.json new.json --fail-above 5 -o changes.md"
    )
{
    private readonly Argument<string> before = syntax.Word(
        "BEFORE",
        "What 'estimate --json' printed, or the folder of an estimate's --report"
    );
    private readonly Argument<string> after = syntax.Word("AFTER", "The same for the design after the change");
    private readonly Option<string?> failAbove = syntax.Text(
        "--fail-above",
        "PERCENT",
        "Exit with 1 if a count of resources or Fmax is worse by more than this percentage and the spread over seeds, "
            + "or if the second design does not route. A list such as luts=2,fmax=5 limits single figures: "
            + string.Join(", ", Metric.All.Select(metric => metric.Name))
    );
    private readonly Option<bool> markdown = syntax.Flag("--markdown", "Print the comparison as Markdown");
    private readonly FileOption output = new(syntax, OptionName.Output, "Write the comparison to a Markdown file");

    protected override Outcome Execute(Invocation call)
    {
        if (call.PrintsJson && call.Peek(markdown))
        {
            throw new InputException("--json and --markdown both ask for standard output. Write the Markdown with -o FILE.");
        }

        (Metric?, double)[] limits = call.Read(failAbove) is { } list ? Limits(list) : [];
        var comparison = new EstimateComparison(new(call.Read(before)), new(call.Read(after))) { Limits = limits };
        var report = new ComparisonReport(comparison);
        if (call.Peek(output) is { } path)
        {
            OutputFile.RequireDistinct(comparison.Before.File, path);
            OutputFile.RequireDistinct(comparison.After.File, path);
            OutputFile.Write(path, WriteMarkdown);
            call.Wrote("the comparison", path);
        }

        ExitCode exit = comparison.Gate switch
        {
            GateVerdict.Failed => ExitCode.BadVerdict,
            GateVerdict.Undecided => ExitCode.Undecided,
            _ => ExitCode.Good,
        };
        return new Outcome(report.Results, report.Summarize, exit)
        {
            Warnings = [.. comparison.Warnings()],
            IsMarkdown = call.Peek(markdown),
        };

        void WriteMarkdown(TextWriter text)
        {
            var summary = new MarkdownSummary(text);
            report.Summarize(summary);
            summary.Warnings(comparison.Warnings());
        }
    }

    private (Metric? Metric, double Percent)[] Limits(string list)
    {
        (Metric? Metric, double Percent)[] limits = Array.ConvertAll(list.Split(',', StringSplitOptions.TrimEntries), item =>
        {
            string[] parts = item.Split('=', 2, StringSplitOptions.TrimEntries);
            double percent = Numbers.Parse<double>(failAbove.Name, parts[^1].TrimEnd('%'));
            Require.That(percent >= 0, "fail-above", percent, "at least 0");
            return (parts is [var name, _] ? MetricNamed(name) : null, percent);
        });
        return limits.DistinctBy(limit => limit.Metric).Count() == limits.Length
            ? limits
            : throw new InputException(
                $"{failAbove.Name} gives one figure two limits in {Spelling.Quote(list)}. "
                    + "A fraction is written with a point, as in 2.5."
            );
    }

    private Metric MetricNamed(string name) =>
        Metric.All.FirstOrDefault(metric => new[] { metric.Name, metric.Key }.Contains(name, StringComparer.OrdinalIgnoreCase))
        ?? throw new InputException(
            $"{failAbove.Name} has no figure {Spelling.Quote(name)}. "
                + $"{Spelling.Advice(name, Metric.All.Select(metric => metric.Name))}"
        );
}
