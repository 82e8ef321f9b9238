using System.Globalization;
using System.Text.RegularExpressions;

namespace GateSim.Benchmarks.Estimates;

/// <summary>Our own mapped decoders through VPR: whether a partition saves tracks there as it does, or does not, in our model.</summary>
internal static partial class OwnPartitionTable
{
private const string Code = "regular:n=1106,dv=4,dc=28";
private const int Seeds = 3;

public static void Print(FileInfo vpr, FileInfo architecture, PeerRuns peer)
{
Markdown.Header("Ways", "LUT sites", "CLBs / VPR's", $"Minimum width, {Seeds} seeds", "VPR's");
foreach (string ways in new[] { "0", "4", "auto", "2", "8" })
{
string netlist = peer[$"ways{ways}.blif"];
Measurement.OfTool("build", Code, "--ways", ways, "--map", "--device", "k6-frac-n10", "-o", netlist);
File.WriteAllText(netlist, WithFewPorts(File.ReadAllText(netlist)));
Measurement[] ours = [.. Enumerable.Range(1, Seeds).Select(seed => Measurement.OfEstimate(netlist, "--no-map", "--device", "k6-frac-n10", "--min-channel-width", "--seed", $"{seed}"))];
string log = peer.Make($"ways{ways}.log", Timeout.InfiniteTimeSpan, "env", $"VPR_LOG_FILE=ways{ways}.log", vpr.FullName, architecture.FullName, netlist, "--min_route_chan_width_hint", "160");
Markdown.Row(ways, $"{ours[0]["luts"]:N0}", $"{ours[0]["clbs"]:N0} / {Number(Clbs(), log):N0}", string.Join(", ", ours.Select(run => run["min_channel_width"])), $"{Number(Width(), log)}");
}

static int Number(Regex line, string log) => int.Parse(line.Match(log).Groups[1].Value, CultureInfo.InvariantCulture);
}

/// <summary>VPR gives every port a pad, and 2N pads would set the grid's size. So the received bits are shifted in, and the decisions not shown.</summary>
private static string WithFewPorts(string blif) =>
ReceivedBit().Replace(
PortList().Replace(blif.Replace("\\\n", "", StringComparison.Ordinal), list => $"{list.Groups[1]} {string.Join(' ', list.Groups[2].Value.Split(' ', StringSplitOptions.RemoveEmptyEntries).Where(IsKept))}"),
bit => int.Parse(bit.Groups[1].Value, CultureInfo.InvariantCulture) is > 0 and int index ? $"vnu{index - 1}/r" : bit.Value);

private static bool IsKept(string port) => port == "received[0]" || !(port.StartsWith("received", StringComparison.Ordinal) || port.StartsWith("decision", StringComparison.Ordinal));

[GeneratedRegex(@"^(\.inputs|\.outputs)(.*)$", RegexOptions.Multiline)]
private static partial Regex PortList();

[GeneratedRegex(@"received\[(\d+)\]")]
private static partial Regex ReceivedBit();

[GeneratedRegex(@"Netlist clb blocks: (\d+)")]
private static partial Regex Clbs();

[GeneratedRegex(@"Best routing used a channel width factor of (\d+)")]
private static partial Regex Width();
}
