using GateSim.Cli.Options;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Mapping;
using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Cores;
using GateSim.Ldpc.Hardware;
using GateSim.Ldpc.Models;
using GateSim.Netlists.Simulation;

namespace GateSim.Cli.Commands;

internal sealed class DecodeCommand : ToolCommand
{
    private readonly CodeOptions codeOptions;
    private readonly DecoderOptionSet decoderOptions;
    private readonly Option<string?> errors = new(OptionName.Errors)
    {
        Description = "The positions of the wrong bits, counted from 0",
        HelpName = "LIST",
        Required = true,
    };
    private readonly Choice<Engine> engine = new(
        "--engine",
        "The algorithm itself, or the simulated LUT netlist [default: model; netlist with --vcd]"
    );
    private readonly Option<bool> trace = new(OptionName.Trace)
    {
        Description = "Show the wrong bits and unsatisfied checks of each iteration",
    };
    private readonly FileOption vcd = new("--vcd", "Write the netlist's waveform");
    private readonly ReportOption page = new();
    private readonly DeviceOption deviceOption = new();

    public DecodeCommand()
        : base(
            "decode",
            "Decode one frame in which the bits that you name are wrong.\nThe frame that was sent is all zeros.",
            "tanner-155 --errors 3,17,40 --trace"
        )
    {
        codeOptions = new CodeOptions(this);
        decoderOptions = new DecoderOptionSet(this);
        Array.ForEach<Option>([errors, engine, trace, page, vcd, deviceOption], Add);
    }

    private enum Engine
    {
        Model,
        Netlist,
    }

    protected override Outcome Execute(Invocation call)
    {
        Engine chosen = engine.Read(call, call.IsGiven(vcd) ? Engine.Netlist : Engine.Model);
        DecoderOptions options = decoderOptions.Read(
            call,
            new DecoderUse(IsGaussian: false, IsHardware: chosen == Engine.Netlist)
        );
        bool isFollowed = call.Read(trace) || call.IsGiven(page);
        if (chosen == Engine.Netlist && options.HasCoreOnly && isFollowed)
        {
            throw new InputException(
                "a layered core shows only its last iteration at its ports, "
                    + $"so {(call.IsGiven(page) ? page : (Option)trace).Name} needs --engine model."
            );
        }

        if (chosen == Engine.Model && call.IsGiven(vcd))
        {
            throw new InputException("--vcd needs --engine netlist: a model has no signals.");
        }

        Device device = deviceOption.Load(call);
        LdpcCode code = codeOptions.Load(call);
        options = options.For(code);
        decoderOptions.Soft.RecordFormat(call, [options], isSymmetric: false);
        if (chosen == Engine.Netlist)
        {
            options.ValidateForSimulation();
        }

        bool[] received = Received(call.Read(errors)!, code.Length);
        List<DecodeStep>? steps = isFollowed ? [] : null;
        using ReportFolder? folder = page.Open(call, Name);
        ReportOption.RequireApart(folder, call.IsGiven(page) ? call.Peek(vcd) : null);
        DecodedFrame frame =
            chosen == Engine.Model
                ? DecoderModel.Create(code, options).Decode(received, Observe)
                : DecodeOnNetlist(call, code, options, device, received, Observe);
        var report = new DecodeReport(
            $"{options.Algorithm.Title} on {code.Name}, by the {(chosen == Engine.Model ? "model" : "mapped netlist")}",
            Ones(received).Length,
            frame,
            call.Recorded
        )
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
            word[position] = word[position] ? throw new InputException($"position {position} is in --errors twice.") : true;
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
        bool[] received,
        IterationObserver observer
    )
    {
        using OutputFile? file = vcd.Create(call);
        DecoderCore? core = options.HasCoreOnly ? DecoderCore.Build([code], options) : null;
        var simulator = new Simulator(
            Mapper
                .Map(
                    core?.Netlist ?? DecoderHardware.Build(code, options),
                    device,
                    new() { Optimize = core is not null },
                    call.Cancellation
                )
                .Netlist
        );
        VcdWriter? wave = file is null ? null : new VcdWriter(simulator, file.Text);
        Action? sample = wave is null ? null : wave.Sample;
        IDecoder decoder = core?.DecoderIn(simulator, onCycle: sample)
            ?? new NetlistDecoder(simulator, sample) { BitMagnitude = options.BitMagnitude };
        DecodedFrame frame = decoder.Decode(received, observer);

        // One more cycle, so that the waveform shows the result.
        (decoder as NetlistDecoder)?.Idle();
        wave?.Finish();
        file?.Commit();
        call.Wrote("the waveform", call.Peek(vcd));
        return frame;
    }
}
