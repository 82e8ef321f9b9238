using GateSim.Fpga.Devices;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Cores;
using GateSim.Netlists.Rtl;
using GateSim.Reports.Drawing;
using GateSim.Reports.ErrorRates;
using GateSim.Reports.Pages;
using GateSim.Studies.Designs;
using GateSim.Studies.ErrorRates;

namespace GateSim.Reports.Cores;

/// <summary>The one page that the user of a core needs.</summary>
public static class DataSheet
{
    /// <summary>
    /// The waterfalls end at a rate of the core's edges over this, rounded up to a power of ten. The curves then take a few
    /// seconds whatever the codes' sizes.
    /// </summary>
    private const double EdgesPerFailure = 4e7;

    private const double LeastRate = 1e-5;
    private const double MostRate = 1e-2;

    /// <summary>The page as HTML: the core's settings, ports and estimate, and its error rates, which this measures.</summary>
    /// <param name="core">The core.</param>
    /// <param name="language">The language that the core is written in.</param>
    /// <param name="evaluation">The core's estimate.</param>
    /// <param name="command">The command that makes the core again.</param>
    /// <param name="threads">The most threads for measuring error rates.</param>
    /// <param name="cancellation">Stops the measurement.</param>
    public static string Of(
        DecoderCore core,
        CoreLanguage language,
        Evaluation evaluation,
        string? command = null,
        int? threads = null,
        CancellationToken cancellation = default
    )
    {
        using var culture = new InvariantCulture();
        var page = new Page("core") { IsSheet = true };
        page.Heading($"{core.Name}: {core.Title}");
        page.Facts([
            .. CoreHeader.Options(core).Select(setting => (setting.Label, (string?)setting.Value)),
            ("Command", command),
            ("Testbench", Simulation(core.Name, language)),
        ]);

        page.Heading("Ports");
        page.Table(["Port", "Direction", ">Bits", "Meaning"], Ports(core.Architecture.Top));
        bool isPunctured = core.Codes.Any(code => code.PuncturedCount > 0) && core.Decoder.Algorithm.IsSoft;
        page.Paragraphs(
            "Both streams are AXI4-Stream, and either may stall at any time. "
                + "A frame holds every position of its code, and its last beat is filled with zeros. "
                + "It ends by the count of its beats, so a misplaced tlast is only reported."
                + (isPunctured ? " Send 0 for a punctured bit." : "")
        );

        Device device = evaluation.Estimate.Packing.Device;
        string grade = device.SpeedGrades.Length > 1 ? $" at speed grade {device.SpeedGrade!.Grade}" : "";
        page.Heading($"Estimate for {device.Name}{grade}");
        CoreSummary.Write(page, evaluation);
        page.Warnings(evaluation.Figures.Warnings);
        page.Lines(["The cycles are exact. The resources and the clock are GateSim's estimates, and no vendor's results."]);
        AddErrorRates(page, core, threads ?? Environment.ProcessorCount, cancellation);
        return page.Finish();
    }

    private static IEnumerable<string[]> Ports(Module top) =>
        new[] { new[] { top.ClockName, "in", "1", "The clock. Everything happens at its rising edge." } }
            .Concat(top.Inputs.Select(port => new[] { port.Net.Name, "in", $"{port.Net.Width}", port.Meaning }))
            .Concat(top.Outputs.Select(port => new[] { port.Name, "out", $"{port.Value.Width}", port.Meaning }))
            .OrderBy(port => "asm".IndexOf(port[0][0], StringComparison.Ordinal));

    internal static string Simulation(string name, CoreLanguage language) =>
        language == CoreLanguage.Verilog
            ? $"iverilog -o tb -c {name}.f {name}_tb.v && vvp tb"
            : $"ghdl -a $(cat {name}.f) {name}_tb.vhd && ghdl --elab-run {name}_tb";

    private static void AddErrorRates(Page page, DecoderCore core, int threads, CancellationToken cancellation)
    {
        page.Heading("Error rate");
        double edges = core.Codes.Sum(code => (double)code.EdgeCount);
        double target = Math.Clamp(Math.Pow(10, Math.Ceiling(Math.Log10(edges / EdgesPerFailure))), LeastRate, MostRate);
        var curves = core
            .Codes.Select(code => (code.Name, Points: Measure(code)))
            .Where(curve => !curve.Points.IsEmpty)
            .ToArray();
        if (curves is [])
        {
            return;
        }

        page.Figure(
            "rates",
            "Frame error rate with BPSK in white Gaussian noise, with 95% intervals. "
                + "It is measured on the model, which the core follows bit for bit.",
            new LineChart("Eb/N0, dB", "Frame error rate") { IsLogarithmic = true, Flag = ErrorRateFigures.NoFailure }.Draw(
                Curves(ErrorRateFigures.RateOf)
            )
        );
        page.Figure(
            "iterations",
            "Average iterations, failed frames included. Fewer iterations raise the throughput.",
            new LineChart("Eb/N0, dB", "Iterations a frame").Draw(Curves((x, point) => new Mark(x, point.AverageIterations)))
        );

        Curve[] Curves(Func<double, ErrorRatePoint, Mark> mark) =>
            [
                .. curves.Select(curve => new Curve(
                    curve.Name,
                    [.. curve.Points.Select(point => mark(point.EbN0Db!.Value, point))]
                )),
            ];

        // A code that carries no information has no Eb/N0.
        ImmutableArray<ErrorRatePoint> Measure(LdpcCode code)
        {
            try
            {
                return ErrorCurve.Measure(code, core.Decoder, target, threads, cancellation).Points;
            }
            catch (InputException error)
            {
                page.Lines([$"There is no curve for {code.Name}: {error.Message}"]);
                return [];
            }
        }
    }
}
