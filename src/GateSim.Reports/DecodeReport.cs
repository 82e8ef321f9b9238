using GateSim.Ldpc;
using GateSim.Reports.Drawing;
using GateSim.Reports.Pages;
using static GateSim.Reports.JsonReport;

namespace GateSim.Reports;

/// <summary>What is still at fault after an iteration.</summary>
internal sealed record DecodeStep(int[] WrongBits, int[] UnsatisfiedChecks);

/// <summary>Describes how one frame was decoded, in which the all-zero word was sent.</summary>
internal sealed class DecodeReport(string title, int channelErrors, DecodedFrame frame, JsonObject request)
    : Report("decode", request)
{
    private const int MostPositionsShown = 12;

    /// <summary>The bits that are wrong in the end.</summary>
    public required int[] Residual { get; init; }

    /// <summary>From iteration 0 on, which is the received word. Null if the frame was not followed.</summary>
    public IReadOnlyList<DecodeStep>? Steps { get; init; }

    /// <summary>Whether the result lists the steps, which the pictures show in any case.</summary>
    public bool ListsSteps { get; init; }

    private IEnumerable<JsonObject> Trace => (Steps ?? []).Select(ToJson);

    public override void WriteCsv(TextWriter output) => CsvTable.Write(output, [.. Trace]);

    internal override JsonObject Results()
    {
        var json = new JsonObject
        {
            ["converged"] = frame.Converged,
            ["iterations"] = frame.Iterations,
            ["residual_errors"] = Residual.Length,
            ["residual_positions"] = ListOf(Residual),
        };
        return ListsSteps ? Join(json, new JsonObject { ["trace"] = new JsonArray([.. Trace]) }) : json;
    }

    internal override void Summarize(ISummary summary)
    {
        string failure = frame.Converged ? "not corrected: it converged to another codeword" : "not corrected";
        summary.Heading(title);
        summary.Facts(
            Residual is [],
            ("Verdict", Residual is [] ? "corrected" : failure),
            ("Wrong bits received", $"{channelErrors}"),
            ("Iterations", $"{frame.Iterations}"),
            ("Wrong bits left", Residual is [] ? "0" : $"{Residual.Length}, at {Abridged(Residual)}")
        );
        if (ListsSteps)
        {
            summary.Table(
                Steps!.Index(),
                (">Iteration", step => $"{step.Index}"),
                (">Wrong bits", step => $"{step.Item.WrongBits.Length}"),
                (">Unsatisfied checks", step => $"{step.Item.UnsatisfiedChecks.Length}"),
                ("Wrong at", step => Abridged(step.Item.WrongBits))
            );
        }
    }

    internal override void Illustrate(Page page, int threads, CancellationToken cancellation)
    {
        int[][] bits = [.. Steps!.Select(step => step.WrongBits)];
        int[][] checks = [.. Steps!.Select(step => step.UnsatisfiedChecks)];
        page.Heading("Iteration by iteration");
        page.Lines([
            "Iteration 0 is the received word. "
                + "The decoder cannot see which bits are wrong, only which checks are unsatisfied, and it stops once none is.",
        ]);
        page.Figure(
            "counts",
            "How many bits are wrong, and how many checks unsatisfied.",
            new LineChart("Iteration", "Count").Draw([Counts("wrong bits", bits), Counts("unsatisfied checks", checks)])
        );
        page.Add($"<br>");
        page.Figure(
            "bits",
            "Each row is a bit that is wrong at some time, and is filled while it is.",
            new FrameDrawing("Bit", "Wrong bits", Palette.Variables).Draw(bits)
        );
        page.Figure(
            "checks",
            "Each row is a check that is unsatisfied at some time, and is filled while it is.",
            new FrameDrawing("Check", "Unsatisfied checks", Palette.Checks).Draw(checks)
        );

        static Curve Counts(string label, int[][] faults) =>
            new(label, [.. faults.Select((some, iteration) => new Mark(iteration, some.Length))]);
    }

    private static JsonObject ToJson(DecodeStep step, int iteration) =>
        new()
        {
            ["iteration"] = iteration,
            ["wrong_bits"] = step.WrongBits.Length,
            ["unsatisfied_checks"] = step.UnsatisfiedChecks.Length,
            ["wrong_positions"] = ListOf(step.WrongBits),
            ["unsatisfied_positions"] = ListOf(step.UnsatisfiedChecks),
        };

    private static string Abridged(int[] positions) =>
        string.Join(',', positions.Take(MostPositionsShown)) + (positions.Length > MostPositionsShown ? ",..." : "");
}
