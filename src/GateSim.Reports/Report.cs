using GateSim.Reports.ErrorRates;
using GateSim.Reports.Estimates;
using GateSim.Reports.Pages;
using GateSim.Reports.Patterns;
using GateSim.Reports.Sweeps;
using GateSim.Studies;
using GateSim.Studies.Designs;
using GateSim.Studies.ErrorRates;
using GateSim.Studies.Patterns;

namespace GateSim.Reports;

/// <summary>A result in the forms that leave the program: JSON, CSV and, through a <see cref="ReportFolder"/>, a page.</summary>
public abstract class Report
{
    private protected Report(string kind, JsonObject request)
    {
        Kind = kind;
        Request = request;
    }

    /// <summary>The kind of result, as its command is called.</summary>
    public string Kind { get; }

    internal JsonObject Request { get; }

    /// <summary>The report of a study that has been run.</summary>
    public static Report Of(Study study) =>
        study switch
        {
            ErrorRateStudy rates => new ErrorRateReport(rates),
            PatternStudy patterns => new PatternReport(patterns),
            _ => new SweepReport((SweepStudy)study),
        };

    /// <summary>The report of an estimate.</summary>
    public static Report Of(Evaluation evaluation) => new EstimateReport(evaluation, []);

    /// <summary>The result as its command prints it with <c>--json</c>.</summary>
    public string ToJson() => JsonReport.Format(Kind, Request, Results());

    /// <summary>Writes a row for each design, point or failing pattern.</summary>
    public abstract void WriteCsv(TextWriter output);

    internal abstract JsonObject Results();

    internal abstract void Summarize(ISummary summary);

    /// <summary>Begins a page with the summary, less what the page goes on to show better.</summary>
    internal virtual void Introduce(Page page) => Summarize(page);

    /// <summary>Adds the pictures, and the tables that are too long for a terminal.</summary>
    internal abstract void Illustrate(Page page, int threads, CancellationToken cancellation);

    /// <summary>Of a study that was interrupted, the results that stand by themselves. Null if there are none.</summary>
    internal virtual Report? FinishedPart() => null;

    /// <summary>The figures so far of a study that is running.</summary>
    internal virtual string Status(RunProgress step) => "";
}
