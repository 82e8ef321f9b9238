using GateSim.Cli.Options;
using GateSim.Fpga.Devices;
using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Hardware;
using GateSim.Ldpc.Models;
using GateSim.Netlists.Simulation;

namespace GateSim.Cli.Commands;

internal sealed class DecodeCommand(Syntax syntax)
    : ToolCommand(
        syntax,
        "decode",
        "Decode one frame in which the bits that you name are wrong.\nThe frame that was sent is all zeros.",
        "tanner-155 --errors 3,17,40 --trace"
    )
{
    private readonly CodeOptions codeOptions = new(syntax);
    private readonly DecoderOptionSet decoderOptions = DecoderOptionSet.Of(syntax);
    private readonly Option<string?> errors = syntax.Text(
        OptionName.Errors,
        "LIST",
        "The positions of the wrong bits, counted from 0",
        isRequired: true
    );
    private readonly EnumOption<DecodeEngine> engine = new(
        syntax,
        "--engine",
        "The algorithm itself, or the simulated LUT netlist [default: model; netlist with --vcd]"
    );
    private readonly Option<bool> trace = syntax.Flag(
        OptionName.Trace,
        "Show the wrong bits and unsatisfied checks of each iteration"
    );
    private readonly ReportOption page = new(syntax);
    private readonly FileOption vcd = new(syntax, "--vcd", "Write the netlist's waveform");
    private readonly DeviceOption deviceOption = new(syntax, hasSpeedGrade: false);

    private enum DecodeEngine
    {
        Model,
        Netlist,
    }

    protected override Outcome Execute(Invocation call)
    {
        bool isNetlist = engine.Read(call, call.IsGiven(vcd) ? DecodeEngine.Netlist : DecodeEngine.Model) == DecodeEngine.Netlist;
        DecoderOptions options = decoderOptions.Read(call, new DecoderUse(IsGaussian: false, IsHardware: isNetlist));
        bool isFollowed = call.Read(trace) || call.IsGiven(page);
        if (!isNetlist)
        {
            call.Refuse([vcd], option => $"{option} needs --engine netlist: a model has no signals.");
        }
        else if (options.IsLayered && isFollowed)
        {
            call.Refuse([page, trace], option =>
                $"a layered core shows only its last iteration at its ports, so {option} needs --engine model."
            );
        }

        Device device = deviceOption.Load(call);
        LdpcCode code = codeOptions.Load(call);
        options = options.For(code);
        decoderOptions.Soft.RecordFormat(call, [options], isSymmetric: false);
        if (isNetlist)
        {
            options.ValidateForSimulation();
        }

        bool[] received = Received(call.Read(errors)!, code.Length);
        List<DecodeStep>? steps = isFollowed ? [] : null;
        using ReportFolder? folder = page.Open(call, Name);
        ReportOption.RequireApart(folder, call.Peek(vcd));
        DecodedFrame frame = isNetlist
            ? DecodeOnNetlist(call, code, options, device, decoder => decoder.Decode(received, Observe))
            : DecoderModel.Create(code, options).Decode(received, Observe);
        string title = $"{options.Algorithm.Title} on {code.Name}, by the {(isNetlist ? "mapped netlist" : "model")}";
        var report = new DecodeReport(title, Ones(received).Length, frame, call.Recorded)
        {
            Residual = Ones(frame.Decision.AsSpan()),
            Steps = steps,
            ListsSteps = call.Read(trace),
        };
        ReportOption.Write(call, folder, report);
        return new Outcome(report.Results, report.Summarize, report.Residual is [] ? ExitCode.Good : ExitCode.BadVerdict);

        void Observe(int iteration, ReadOnlySpan<bool> decision)
        {
            call.Cancellation.ThrowIfCancellationRequested();
            steps?.Add(new(Ones(decision), Ones(code.Syndrome(decision))));
        }
    }

    private static bool[] Received(string list, int length)
    {
        var word = new bool[length];
        foreach (int position in Numbers.List<int>(OptionName.Errors, list, LdpcCode.MaxDimension))
        {
            Require.Between("a position in --errors", position, 0, length - 1);
            if (word[position])
            {
                throw new InputException($"position {position} is in --errors twice.");
            }

            word[position] = true;
        }

        return word;
    }

    private static int[] Ones(ReadOnlySpan<bool> word) =>
        [.. word.ToArray().Index().Where(bit => bit.Item).Select(bit => bit.Index)];

    private DecodedFrame DecodeOnNetlist(
        Invocation call,
        LdpcCode code,
        DecoderOptions options,
        Device device,
        Func<IDecoder, DecodedFrame> decode
    )
    {
        using OutputFile? file = vcd.Create(call);
        Design design = options.IsLayered
            ? new CoreDesign([code], options, new())
            : new DecoderDesign(code, options, InTestbed: false);
        var simulator = new Simulator(design.BuildMapped(device, call.Cancellation));
        VcdWriter? wave = file is null ? null : new VcdWriter(simulator, file.Text);
        Action? sample = wave is null ? null : wave.Sample;
        IDecoder decoder = (design as CoreDesign)?.Core.DecoderIn(simulator, onCycle: sample)
            ?? new NetlistDecoder(simulator, sample) { BitMagnitude = options.BitMagnitude };
        DecodedFrame frame = decode(decoder);

        // One more cycle, so that the waveform shows the result.
        (decoder as NetlistDecoder)?.Idle();
        wave?.Finish();
        file?.Commit();
        call.Wrote("the waveform", call.Peek(vcd));
        return frame;
    }
}
