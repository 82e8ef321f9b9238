using System.Text.RegularExpressions;
using GateSim.Cli.Options;
using GateSim.Fpga.Devices;
using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Netlists.Formats;
using GateSim.Studies;
using GateSim.Studies.Designs;

namespace GateSim.Cli.Commands;

internal sealed partial class SweepCommand : PlanningCommand
{
    private readonly Argument<string[]> codes = new("CODE")
    {
        Description =
            "Codes, as for estimate; n= in an expression takes a range, as in regular:n=560:1960:280,dv=4,dc=28. "
            + "Or netlist files, or the HDL files of one design",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly MatrixOptionSet matrix;
    private readonly DecoderOptionSet decoders;
    private readonly EstimateOptionSet estimateOptions;
    private readonly HdlOptionSet hdl;
    private readonly DeviceOption devices = new() { HelpName = "LIST" };
    private readonly SpeedGradeOption speedGrade = new();
    private readonly Option<int?> seeds = Numbers.Option<int>(
        OptionName.Seeds,
        "COUNT",
        "Estimate each design with this many seeds, from --seed on [default: 1]"
    );
    private readonly Option<bool> testbed = DesignOptions.NewTestbedOption();
    private readonly Option<bool> verify = new(OptionName.Verify) { Description = "Prove the recommended design" };
    private readonly Option<double?> targetMbps = Numbers.Option<double>(
        OptionName.TargetMbps,
        "RATE",
        "Choose the cheapest core that decodes so many Mb/s of the bits that are sent"
    );
    private readonly Option<double?> targetFer = Numbers.Option<double>(
        OptionName.TargetFer,
        "F",
        "Find the Eb/N0 that each decoder needs for this frame error rate; "
            + "with --ebn0, choose a core that meets it from there on"
    );

    public SweepCommand()
        : base(
            "sweep",
            "Estimate every combination of some choices, and recommend the best design.",
            "regular:n=1106,dv=4,dc=28 --ways 0,2,4,6,8 --seeds 3 --report study"
        )
    {
        codes.CompletionSources.Add(CodeOptions.Names);
        Add(codes);
        decoders = new DecoderOptionSet(this, [OptionName.Ways, OptionName.MaxIterations]);
        matrix = new MatrixOptionSet(this);
        Array.ForEach<Option>([devices, speedGrade, seeds, testbed, verify, targetMbps, targetFer], Add);
        estimateOptions = new EstimateOptionSet(this, takesLists: true);
        hdl = new HdlOptionSet(this);
        AddRunOptions();
    }

    protected override Study Plan(Invocation call, Shard part)
    {
        (EvaluationOptions shared, double[] fills, int?[] widths, double?[] alphas, double?[] decibels) = estimateOptions.Read(
            call
        );
        var plan = new SweepPlan
        {
            Codes = [],
            Decoders = decoders.ReadAll(
                call,
                DecoderUse.Hardware with
                {
                    IsCore = call.IsGiven(targetMbps) || call.IsGiven(targetFer),
                }
            ),
            Devices =
            [
                .. devices
                    .NamesIn(call)
                    .Select(name => new Named<Device>(name, speedGrade.Apply(call, DeviceCatalog.Load(name)))),
            ],
            Fills = [.. fills],
            ChannelWidths = [.. widths],
            Alphas = [.. alphas],
            EbN0Db = [.. decibels],
            Seeds = call.Read(seeds, 1),
            FindMinChannelWidth = shared.Flow.FindMinChannelWidth,
            Testbed = call.Read(testbed),
            AverageIterations = shared.AverageIterations,
            CoreIterations = shared.CoreIterations,
            TargetMbps = call.IsGiven(targetMbps) ? call.Read(targetMbps) : null,
            TargetFer = call.IsGiven(targetFer) ? call.Read(targetFer) : null,
            Frames = shared.Frames,
            Verify = call.Read(verify),
        };
        string[] names = [.. call.Read(codes).SelectMany(Expand).Distinct()];
        hdl.RequireUseFor(call, names);
        plan.ValidateSize(names.Length);
        plan = names.Any(NetlistFile.IsNetlist)
            ? plan with
            {
                Netlists = ReadNetlists(call, names),
            }
            : plan with
            {
                Codes = [.. names.Select(name => new Named<LdpcCode>(name, matrix.Load(call, name)))],
            };
        plan = plan.ComparesCores ? plan : plan with { CoreIterations = null };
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

        if (decoders.All.Concat(matrix.All).FirstOrDefault(call.IsGiven) is { } option)
        {
            throw new InputException(paths[0], null, $"this is a netlist, and {option.Name} applies only to a code.");
        }

        return
        [
            .. paths
                .GroupBy(path => NetlistFile.IsHdl(path) ? "" : path)
                .Select(files => new NetlistDesign([.. files], hdl.Read(call)))
                .Select(design => new Named<Netlist>(
                    NetlistFile.IsHdl(design.Sources[0]) ? design.Title : design.Sources[0],
                    design.Build(call.Cancellation)
                )),
        ];
    }

    private static IEnumerable<string> Expand(string code) =>
        LengthRange().Match(code) is { Success: true } range && !Path.Exists(code)
            ? Numbers.List<int>("n", range.Value, SweepPlan.MaxRows).Select(length => LengthRange().Replace(code, $"{length}"))
            : [code];

    [GeneratedRegex("(?<=^[a-z]+:(.*,)? *n=)[^,]*:[^,]*", RegexOptions.IgnoreCase)]
    private static partial Regex LengthRange();
}
