using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Cores;

namespace GateSim.Tests.Cores;

/// <summary>Small cores that between them have every feature.</summary>
internal static class SampleCores
{
    private const string Small = "qc:z=5,n=20,dv=3,dc=4";

    private static readonly Dictionary<string, Func<DecoderCore>> ByName = new()
    {
        ["normalised"] = () => Of(["wifi-648-r56"], Layered(DecoderAlgorithm.NormalizedMinSum, 9)),
        ["idle lanes"] = () => Of(["tanner-155"], Layered(DecoderAlgorithm.OffsetMinSum, 8, bits: 5)),
        ["one lane"] = () => Of(["regular:n=24,dv=3,dc=6"], Layered(DecoderAlgorithm.MinSum, 1, bits: 3)),
        ["sums of circulants"] = () => Of(["ccsds-tc-128"], Layered(DecoderAlgorithm.NormalizedMinSum, 4, bits: 8)),
        ["three codes"] = () => Of(["tanner-155", "ccsds-tc-128", "nr-bg2-z4"], Layered(DecoderAlgorithm.OffsetMinSum, 4)),
        ["default numbers"] = () => Of(["nr-bg2-z4"], Layered(DecoderAlgorithm.NormalizedMinSum, 4) with { MinSum = new() }),
        ["clipped channel"] = () => Of(["nr-bg2-z4"], Layered(DecoderAlgorithm.OffsetMinSum, 2, bits: 5)),
        ["no iteration"] = () => Of(["tanner-155"], Layered(DecoderAlgorithm.MinSum, 31) with { MaxIterations = 0 }),
        ["gab"] = () => Of(["tanner-155"], Hard(DecoderAlgorithm.GallagerB) with { Ways = 2 }, width: 155),
        ["pgab"] = () => Of(["tanner-155"], Hard(DecoderAlgorithm.ProbabilisticGallagerB) with { PipelinesSyndrome = true }),
        ["gdbf"] = () => Of(["tanner-155", "ccsds-tc-128"], Hard(DecoderAlgorithm.Gdbf), width: 7),
        ["pgdbf"] = () => Of(["regular:n=24,dv=3,dc=6"], Hard(DecoderAlgorithm.ProbabilisticGdbf), width: 1),
        ["pgab of degree 6"] = () =>
            Of(["regular:n=24,dv=6,dc=12"], Hard(DecoderAlgorithm.ProbabilisticGallagerB) with { SwitchIteration = 2 }),
        ["flooding"] = () => Of([Small], Flooding(DecoderAlgorithm.NormalizedMinSum) with { Ways = 2 }, width: 22),
        ["sum-product"] = () => Of([Small], Flooding(DecoderAlgorithm.SumProduct) with { MaxIterations = 1 }),
        ["own votes"] = () => Of([Small], Hard(new VotingRules(2).Algorithm) with { PipelinesSyndrome = true }),
        ["own flips"] = () => Of([Small, "regular:n=12,dv=2,dc=4"], Hard(new FlippingRules(remembers: true).Algorithm)),
        ["own tables"] = () => Of([Small], Hard(new TableRules().Algorithm), width: 16),
    };

    public static string[] Names => [.. ByName.Keys];

    public static DecoderCore Named(string name) => ByName[name]();

    public static DecoderCore Of(string[] codes, DecoderOptions decoder, int? width = null) =>
        DecoderCore.Build(
            [.. codes.Select(code => CodeCatalog.Load(code))],
            decoder,
            new() { Name = "ldpc", StreamWidth = width }
        );

    public static DecoderOptions Layered(DecoderAlgorithm algorithm, int lanes, int bits = 4) =>
        new()
        {
            Algorithm = algorithm,
            Schedule = Schedule.Layered,
            Precision = Precision.FixedPoint,
            Parallelism = lanes,
            MaxIterations = 5,
            MinSum = new() { MessageBits = bits },
        };

    /// <summary>Writes a core's files, and gives their names in the order of their use, with the testbench last.</summary>
    public static string[] Write(DecoderCore core, CoreLanguage language, Scratch folder) =>
        [.. core.Sources(language).Select(file => Path.GetFileName(folder.Write(file.Name, file.Text)))];

    private static DecoderOptions Flooding(DecoderAlgorithm algorithm) =>
        Layered(algorithm, 1) with
        {
            Schedule = Schedule.Flooding,
            Parallelism = null,
            Precision = null,
        };

    private static DecoderOptions Hard(DecoderAlgorithm algorithm) => new() { Algorithm = algorithm, MaxIterations = 20 };
}
