using System.Text.RegularExpressions;
using GateSim.Studies.Designs;

namespace GateSim.Reports.Sweeps;

/// <summary>Something that a sweep can vary.</summary>
/// <param name="Name">Its column, and its word in files' names.</param>
/// <param name="Text">A design's value of it.</param>
/// <param name="Label">How that value reads among others.</param>
/// <param name="Axis">The title of an axis along it, if it is a number.</param>
/// <param name="Value">That number.</param>
internal sealed partial record Factor(
    string Name,
    Func<SweepDesign, string> Text,
    Func<string, string> Label,
    string? Axis = null,
    Func<SweepDesign, double?>? Value = null
)
{
    public static Factor Ways { get; } =
        new(
            "Ways",
            design => design.Decoder.Ways.ToString(),
            ways =>
                ways switch
                {
                    "0" => "regular",
                    "auto" => "automatic ways",
                    _ => $"{ways}-way",
                },
            "Ways of each check node (0 is regular)",
            design => design.Decoder.Ways.IsAuto ? null : design.Decoder.Ways.Count
        );

    public static Factor Fill { get; } = Number("Fill", fill => $"fill {fill}", "Fill, share of each CLB", design => design.Fill);

    /// <summary>A core that was given none has no number here.</summary>
    public static Factor Parallelism { get; } =
        Number(
            "Parallelism",
            lanes => lanes.Length == 0 ? "" : $"parallelism {lanes}",
            "Checks updated at once",
            design => design.Decoder.Parallelism
        );

    public static Factor Decoder { get; } = new("Decoder", DecoderText, name => name);

    /// <summary>The factors that change only the energy.</summary>
    public static ImmutableArray<Factor> OfChannel { get; } =
    [
        Number("Alpha", alpha => $"alpha {alpha}", "Crossover probability alpha", design => design.Alpha),
        Number("EbN0", level => $"{level} dB", "Eb/N0, dB", design => design.EbN0Db),
    ];

    /// <summary>A code is two factors, so that the lengths of one generator make a curve.</summary>
    public static ImmutableArray<Factor> All { get; } =
    [
        new("Code", design => LengthSetting().Replace(design.Name, "").TrimEnd(','), name => name),
        Number("Length", length => $"N = {length}", "Code length, bits", design => design.Length),
        Decoder,
        new("Schedule", design => design.Decoder.IsLayered ? "layered" : "flooding", name => name),
        Parallelism,
        Number("Iterations", limit => $"{limit} iterations", "Limit of iterations", design => design.Decoder.MaxIterations),
        new("Device", design => design.Device.Name, name => name),
        Ways,
        Fill,
        Number("Width", width => $"{width} tracks", "Channel width, tracks", design => design.ChannelWidth),
        Number("Share", share => $"shared by {share}", "Variable nodes to a random bit", design => design.Decoder.RandomShare),
        .. OfChannel,
    ];

    /// <summary>The factors in which some designs differ, or else the one that their kind is mostly swept in.</summary>
    public static Factor[] VariedIn(IEnumerable<SweepPoint> points) =>
        [.. All.Where(factor => factor.VariesIn(points)).DefaultIfEmpty(Usual(points))];

    public static Factor Usual(IEnumerable<SweepPoint> points)
    {
        if (points.Any(point => point.Design.Netlist is not null))
        {
            return Fill;
        }

        return points.Any() && points.All(point => point.Design.Decoder.IsLayered) ? Decoder : Ways;
    }

    public static string Describe(SweepDesign design, IEnumerable<Factor> factors) =>
        Wording.Clauses(factors.Select(factor => factor.Label(factor.Text(design))));

    /// <summary>Algorithms may differ in their iterations and schedules without anyone having varied those.</summary>
    private bool VariesIn(IEnumerable<SweepPoint> points) =>
        points
            .GroupBy(point => Name is "Iterations" or "Schedule" ? point.Design.Decoder.Algorithm : null)
            .Any(kin => kin.DistinctBy(point => Text(point.Design)).Skip(1).Any());

    private static string DecoderText(SweepDesign design)
    {
        IEnumerable<string> numbers = design.Netlist is null ? CommandLine.NumbersOf(design.Decoder, design.Code.Value) : [];
        return string.Join(' ', numbers.Prepend(design.Decoder.Algorithm.Name));
    }

    private static Factor Number(string name, Func<string, string> label, string axis, Func<SweepDesign, double?> value) =>
        new(name, design => $"{value(design)}", label, axis, value);

    [GeneratedRegex(@"(?<=^(regular|qc):(.*,)?)n=\d+,?", RegexOptions.IgnoreCase)]
    private static partial Regex LengthSetting();
}
