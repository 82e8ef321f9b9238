using System.Globalization;
using System.Text.RegularExpressions;

namespace GateSim.Benchmarks.Estimates;

/// <summary>Our own mapped decoders through VPR: whether a partition saves tracks there as it does in our model.</summary>
internal static partial class OwnPartitionTable
{
    private const string Code = "regular:n=1106,dv=4,dc=28";
    private const int Seeds = 3;

    /// <summary>VPR's widths are bisected in steps of ten between these, on one placement. Its own search takes hours.</summary>
    private const int Narrowest = 150,
        Widest = 300,
        Step = 10;

    /// <summary>A run that succeeds takes about a minute.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    public static void Print(FileInfo vpr, FileInfo architecture, PeerRuns peer)
    {
        Markdown.Header("Ways", "LUT sites", "Wirelength / VPR's", $"Minimum width, {Seeds} seeds", "VPR's");
        foreach (string ways in new[] { "0", "2", "4", "8", "auto" })
        {
            string netlist = peer[$"ways{ways}.blif"];
            Measurement.OfTool("build", Code, "--ways", ways, "--map", "--device", "k6-frac-n10", "-o", netlist);
            File.WriteAllText(netlist, WithFewPorts(File.ReadAllText(netlist)));
            Measurement[] ours =
            [
                .. Enumerable
                    .Range(1, Seeds)
                    .Select(seed =>
                        Measurement.OfEstimate(
                            netlist,
                            "--no-map",
                            "--device",
                            "k6-frac-n10",
                            "--min-channel-width",
                            "--seed",
                            $"{seed}"
                        )
                    ),
            ];
            int wirelength = int.Parse(Wirelength().Match(Vpr(Widest)).Groups[1].Value, CultureInfo.InvariantCulture);
            int failing = Narrowest - Step;
            int routing = Widest;
            while (routing - failing > Step)
            {
                int width = (failing + routing) / (2 * Step) * Step;
                (failing, routing) = Vpr(width, "--route", "--routing_failure_predictor", "aggressive")
                    .Contains("Circuit successfully routed", StringComparison.Ordinal)
                    ? (failing, width)
                    : (width, routing);
            }

            Markdown.Row(
                ways,
                $"{ours[0]["luts"]:N0}",
                $"{ours[0]["wirelength"]:N0} / {wirelength:N0}",
                string.Join(", ", ours.Select(run => run["min_channel_width"])),
                routing == Narrowest ? $"{routing} or fewer" : $"{routing}"
            );

            string Vpr(int width, params string[] more) =>
                peer.Make(
                    $"ways{ways}.{width}.log",
                    width == Widest ? Timeout.InfiniteTimeSpan : Patience,
                    "env",
                    [
                        $"VPR_LOG_FILE=ways{ways}.{width}.log",
                        vpr.FullName,
                        architecture.FullName,
                        netlist,
                        "--route_chan_width",
                        $"{width}",
                        .. more,
                    ]
                );
        }
    }

    /// <summary>
    /// VPR gives every port a pad, and 2N pads would set the grid's size. So the received bits are shifted in, and the decisions
    /// are not shown.
    /// </summary>
    private static string WithFewPorts(string blif) =>
        ReceivedBit()
            .Replace(
                PortList()
                    .Replace(blif.Replace("\\\n", "", StringComparison.Ordinal), list =>
                        $"{list.Groups[1]} "
                        + string.Join(' ', list.Groups[2].Value.Split(' ', StringSplitOptions.RemoveEmptyEntries).Where(IsKept))
                    ),
                bit =>
                    int.Parse(bit.Groups[1].Value, CultureInfo.InvariantCulture) is > 0 and int index
                        ? $"vnu{index - 1}/r"
                        : bit.Value
            );

    private static bool IsKept(string port) =>
        port == "received[0]"
        || !(port.StartsWith("received", StringComparison.Ordinal) || port.StartsWith("decision", StringComparison.Ordinal));

    [GeneratedRegex(@"^(\.inputs|\.outputs)(.*)$", RegexOptions.Multiline)]
    private static partial Regex PortList();

    [GeneratedRegex(@"received\[(\d+)\]")]
    private static partial Regex ReceivedBit();

    [GeneratedRegex(@"Total wirelength: (\d+)")]
    private static partial Regex Wirelength();
}
