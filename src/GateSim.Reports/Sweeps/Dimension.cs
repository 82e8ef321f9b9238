using System.Text.RegularExpressions;
using GateSim.Studies.Designs;

namespace GateSim.Reports.Sweeps;

/// <summary>Something that a sweep can vary.</summary>
/// <param name="Name">Its column, and its word in files' names.</param>
/// <param name="Text">A design's value of it.</param>
/// <param name="Label">How that value reads among others.</param>
/// <param name="Axis">The title of an axis along it, if it is a number.</param>
/// <param name="Value">That number.</param>
internal sealed partial record Dimension(
    string Name,
    Func<SweepDesign, string> Text,
    Func<string, string> Label,
    string? Axis = null,
    Func<SweepDesign, double?>? Value = null
)
{
    public static Dimension Ways { get; } =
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

    public static Dimension Fill { get; } =
        Number("Fill", fill => $"fill {fill}", "Fill, share of each CLB", design => design.Fill);

    /// <summary>A core that was given none has no number here.</summary>
    public static Dimension Parallelism { get; } =
        Number(
            "Parallelism",
            lanes => lanes.Length == 0 ? "" : $"parallelism {lanes}",
            "Checks updated at once",
            design => design.Decoder.Parallelism
        );

    /// <summary>Those that change only the energy.</summary>
    public static ImmutableArray<Dimension> OfChannel { get; } =
    [
        Number("Alpha", alpha => $"alpha {alpha}", "Crossover probability alpha", design => design.Alpha),
        Number("EbN0", level => $"{level} dB", "Eb/N0, dB", design => design.EbN0Db),
    ];

    /// <summary>A code is two dimensions, so that the lengths of one generator make a curve.</summary>
    public static ImmutableArray<Dimension> All { get; } =
    [
        new("Code", design => LengthSetting().Replace(design.Name, "").TrimEnd(','), name => name),
        Number("Length", length => $"N = {length}", "Code length, bits", design => design.Length),
        new("Decoder", DecoderText, name => name),
        new("Schedule", design => design.Decoder.HasCoreOnly ? "layered" : "flooding", name => name),
        Parallelism,
        Number("Iterations", limit => $"{limit} iterations", "Limit of iterations", design => design.Decoder.MaxIterations),
        new("Device", design => design.Device.Name, name => name),
        Ways,
        Fill,
        Number("Width", width => $"{width} tracks", "Channel width, tracks", design => design.ChannelWidth),
        Number("Share", share => $"shared by {share}", "Variable nodes to a random bit", design => design.Decoder.RandomShare),
        .. OfChannel,
    ];

    /// <summary>The dimensions in which some designs differ, or else the one that their kind is mostly swept in.</summary>
    public static Dimension[] VariedIn(IEnumerable<SweepPoint> points) =>
        [
            .. All.Where(dimension =>
                    points
                        .GroupBy(point => FollowsDecoder(dimension) ? point.Design.Decoder.Algorithm : null)
                        .Any(kin => kin.DistinctBy(point => dimension.Text(point.Design)).Skip(1).Any())
                )
                .DefaultIfEmpty(Usual(points)),
        ];

    public static Dimension Usual(IEnumerable<SweepPoint> points) =>
        points.Any(point => point.Design.Netlist is not null) ? Fill
        : points.Any() && points.All(point => point.Design.Decoder.HasCoreOnly)
            ? All.Single(dimension => dimension.Name == "Decoder")
        : Ways;

    public static string Describe(SweepDesign design, IEnumerable<Dimension> dimensions) =>
        string.Join(
            ", ",
            dimensions.Select(dimension => dimension.Label(dimension.Text(design))).Where(label => label.Length > 0)
        );

    /// <summary>Whether two algorithms may differ in it without anyone having varied it.</summary>
    private static bool FollowsDecoder(Dimension dimension) => dimension.Name is "Iterations" or "Schedule";

    private static string DecoderText(SweepDesign design)
    {
        IEnumerable<string> numbers = design.Netlist is null ? CommandLine.NumbersOf(design.Decoder, design.Code.Value) : [];
        return string.Join(' ', numbers.Prepend(design.Decoder.Algorithm.Name));
    }

    private static Dimension Number(string name, Func<string, string> label, string axis, Func<SweepDesign, double?> value) =>
        new(name, design => $"{value(design)}", label, axis, value);

    [GeneratedRegex(@"(?<=^(regular|qc):(.*,)?)n=\d+,?", RegexOptions.IgnoreCase)]
    private static partial Regex LengthSetting();
}
