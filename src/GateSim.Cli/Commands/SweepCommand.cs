using System.Text.RegularExpressions;
using GateSim.Cli.Options;
using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Netlists.Formats;
using GateSim.Studies;
using GateSim.Studies.Designs;

namespace GateSim.Cli.Commands;

internal sealed partial class SweepCommand(Syntax syntax)
    : PlanningCommand(
        syntax,
        "sweep",
        "Estimate every combination of some choices, and recommend the best design.",
        "regular:n=1106,dv=4,dc=28 --ways 0,2,4,6,8 --seeds 3 --report study"
    )
{
    private readonly Argument<string[]> codes = syntax.Words(
        "CODE",
        "Codes, as for estimate; n= in an expression takes a range, as in regular:n=560:1960:280,dv=4,dc=28. "
            + "Or netlist files, or the HDL files of one design",
        CodeOptions.Names
    );
    private readonly DecoderOptionSet decoders = DecoderOptionSet.Of(syntax, OptionName.Ways, OptionName.MaxIterations);
    private readonly MatrixOptionSet matrix = MatrixOptionSet.Of(syntax);
    private readonly DeviceOption devices = new(syntax) { HelpName = "LIST" };
    private readonly Option<int?> seeds = syntax.Number<int>(
        OptionName.Seeds,
        "COUNT",
        "Estimate each design with this many seeds, from --seed on [default: 1]"
    );
    private readonly Option<bool> testbed = DesignOptions.TestbedOption(syntax);
    private readonly Option<bool> verify = syntax.Flag(OptionName.Verify, "Prove the recommended design");
    private readonly Option<double?> targetMbps = syntax.Number<double>(
        OptionName.TargetMbps,
        "RATE",
        "Choose the cheapest core that decodes so many Mb/s of the bits that are sent"
    );
    private readonly Option<double?> targetFer = syntax.Number<double>(
        OptionName.TargetFer,
        "F",
        "Find the Eb/N0 that each decoder needs for this frame error rate; with --ebn0, choose a core that meets it from there on"
    );
    private readonly EstimateOptionSet estimateOptions = EstimateOptionSet.Of(syntax, takesLists: true);
    private readonly HdlOptionSet hdl = HdlOptionSet.Of(syntax);

    protected override Study Plan(Invocation call, Shard part)
    {
        bool hasTarget = call.IsGiven(targetMbps) || call.IsGiven(targetFer);
        SweepPlan plan = estimateOptions.ReadSweep(call) with
        {
            Decoders = decoders.ReadAll(call, DecoderUse.Hardware with { IsCore = hasTarget }),
            Devices = devices.LoadAll(call),
            Seeds = call.Read(seeds, 1),
            Testbed = call.Read(testbed),
            TargetMbps = call.ReadIfGiven(targetMbps),
            TargetFer = call.ReadIfGiven(targetFer),
            Verify = call.Read(verify),
        };
        string[] names = [.. call.Read(codes).SelectMany(Expand).Distinct()];
        hdl.RequireUseFor(call, names);
        plan.ValidateSize(names.Length);
        bool areNetlists = names.Any(NetlistFile.IsNetlist);
        plan = plan with
        {
            Netlists = areNetlists ? ReadNetlists(call, names) : [],
            Codes = areNetlists ? [] : [.. names.Select(name => new Named<LdpcCode>(name, matrix.Load(call, name)))],
            CoreIterations = plan.ComparesCores ? plan.CoreIterations : null,
        };
        if (plan.ComparesCores)
        {
            estimateOptions.RecordForCores(call);
        }

        var study = new SweepStudy(plan) { Shard = part, Request = call.Recorded };
        DecoderOptions[] suited = [.. plan.Codes.SelectMany(_ => plan.Decoders, (code, decoder) => decoder.For(code.Value))];
        decoders.Soft.RecordFormat(call, suited, isSymmetric: false);
        return study;
    }

    /// <summary>Each netlist file is a design, and all the HDL files together are one.</summary>
    private ImmutableArray<Named<Netlist>> ReadNetlists(Invocation call, string[] paths)
    {
        if (Array.Find(paths, path => !NetlistFile.IsNetlist(path)) is { } code)
        {
            throw new InputException($"a sweep is of codes or of netlists, and {Spelling.Quote(code)} is no netlist.");
        }

        call.Refuse([.. decoders.All, .. matrix.All], option => NetlistDesign.Refusal(paths[0], option));
        return [.. paths.GroupBy(path => NetlistFile.IsHdl(path) ? "" : path).Select(files => Read([.. files]))];

        Named<Netlist> Read(string[] files)
        {
            var design = new NetlistDesign(files, hdl.Read(call));
            return new(NetlistFile.IsHdl(files[0]) ? design.Title : files[0], design.Build(call.Cancellation));
        }
    }

    private static IEnumerable<string> Expand(string code) =>
        LengthRange().Match(code) is { Success: true } range && !Path.Exists(code)
            ? Numbers.List<int>("n", range.Value, SweepPlan.MaxRows).Select(length => LengthRange().Replace(code, $"{length}"))
            : [code];

    [GeneratedRegex("(?<=^[a-z]+:(.*,)? *n=)[^,]*:[^,]*", RegexOptions.IgnoreCase)]
    private static partial Regex LengthRange();
}
