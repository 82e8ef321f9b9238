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
    private const int MostPositionsShown = 12;

    private readonly CodeOptions codeOptions;
    private readonly DecoderOptionSet decoderOptions;
    private readonly Option<string?> errors = new("--errors")
    {
        Description = "The positions to flip, counted from 0",
        HelpName = "LIST",
        Required = true,
    };
    private readonly Choice<Engine> engine = new(
        "--engine",
        "The algorithm itself, or the simulated LUT netlist [default: model; netlist with --vcd]"
    );
    private readonly Option<bool> trace = new("--trace")
    {
        Description = "Show the wrong bits and unsatisfied checks of each iteration",
    };
    private readonly FileOption vcd = new("--vcd", "Write the netlist's waveform");
    private readonly DeviceOption deviceOption = new();

    public DecodeCommand()
        : base("decode", "Decode the all-zero word with some bits flipped.", "tanner-155 --errors 3,17,40 --trace")
    {
        codeOptions = new CodeOptions(this);
        decoderOptions = new DecoderOptionSet(this);
        Array.ForEach<Option>([errors, engine, trace, vcd, deviceOption], Add);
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
        if (chosen == Engine.Netlist && options.HasCoreOnly && call.Read(trace))
        {
            throw new InputException(
                "a layered core shows only its last iteration at its ports, so --trace needs --engine model."
            );
        }

        if (chosen == Engine.Netlist)
        {
            options.ValidateForSimulation();
        }
        else if (call.IsGiven(vcd))
        {
            throw new InputException("--vcd needs --engine netlist: a model has no signals.");
        }

        Device device = deviceOption.Load(call);
        LdpcCode code = codeOptions.Load(call);
        bool[] received = Received(call.Read(errors)!, code.Length);
        List<(int[] WrongBits, int[] UnsatisfiedChecks)>? steps = call.Read(trace) ? [] : null;
        DecodedFrame frame =
            chosen == Engine.Model
                ? DecoderModel.Create(code, options).Decode(received, Observe)
                : DecodeOnNetlist(call, code, options, device, received, Observe);
        int[] residual = Ones(frame.Decision.AsSpan());

        return new Outcome(
            () => ToJson(frame, residual, steps),
            summary =>
            {
                summary.Heading(
                    $"{options.Algorithm.Title} on {code.Name}, by the {(chosen == Engine.Model ? "model" : "mapped netlist")}"
                );
                summary.Facts(
                    residual.Length == 0,
                    (
                        "Verdict",
                        residual.Length == 0 ? "corrected"
                        : frame.Converged ? "not corrected: it converged to another codeword"
                        : "not corrected"
                    ),
                    ("Channel errors", $"{Ones(received).Length}"),
                    ("Iterations", $"{frame.Iterations}"),
                    ("Residual errors", residual.Length == 0 ? "0" : $"{residual.Length}, at {Abridged(residual)}")
                );
                if (steps is not null)
                {
                    summary.Table(
                        [">Iteration", ">Wrong bits", ">Unsatisfied checks", "Wrong at"],
                        steps.Select(
                            (step, index) =>
                                new[]
                                {
                                    $"{index}",
                                    $"{step.WrongBits.Length}",
                                    $"{step.UnsatisfiedChecks.Length}",
                                    Abridged(step.WrongBits),
                                }
                        )
                    );
                }
            },
            residual.Length == 0 ? ExitCode.Good : ExitCode.BadVerdict
        );

        void Observe(int iteration, ReadOnlySpan<bool> decision)
        {
            call.Cancellation.ThrowIfCancellationRequested();
            steps?.Add((Ones(decision), Ones(code.Syndrome(decision))));
        }
    }

    private static bool[] Received(string list, int length)
    {
        var word = new bool[length];
        foreach (int position in Numbers.List<int>("--errors", list, LdpcCode.MaxDimension))
        {
            Require.Between("a position in --errors", position, 0, length - 1);
            word[position] = word[position] ? throw new InputException($"position {position} is in --errors twice.") : true;
        }

        return word;
    }

    private static int[] Ones(ReadOnlySpan<bool> word) =>
        [.. word.ToArray().Index().Where(bit => bit.Item).Select(bit => bit.Index)];

    private static string Abridged(int[] positions) =>
        string.Join(',', positions.Take(MostPositionsShown)) + (positions.Length > MostPositionsShown ? ",..." : "");

    private static JsonObject ToJson(DecodedFrame frame, int[] residual, List<(int[] WrongBits, int[] UnsatisfiedChecks)>? steps)
    {
        var json = new JsonObject
        {
            ["converged"] = frame.Converged,
            ["iterations"] = frame.Iterations,
            ["residual_errors"] = residual.Length,
            ["residual_positions"] = JsonReport.ListOf(residual, position => position),
        };
        if (steps is not null)
        {
            json["trace"] = JsonReport.ListOf(
                steps.Index(),
                step => new JsonObject
                {
                    ["iteration"] = step.Index,
                    ["wrong_bits"] = step.Item.WrongBits.Length,
                    ["unsatisfied_checks"] = step.Item.UnsatisfiedChecks.Length,
                    ["wrong_positions"] = JsonReport.ListOf(step.Item.WrongBits, position => position),
                    ["unsatisfied_positions"] = JsonReport.ListOf(step.Item.UnsatisfiedChecks, position => position),
                }
            );
        }

        return json;
    }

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
            Mapper.Map(core?.Netlist ?? DecoderHardware.Build(code, options), device, cancellation: call.Cancellation).Netlist
        );
        VcdWriter? wave = file is null ? null : new VcdWriter(simulator, file.Text);
        Action? sample = wave is null ? null : wave.Sample;
        IDecoder decoder =
            core?.DecoderIn(simulator, onCycle: sample)
            ?? new NetlistDecoder(simulator, sample) { BitMagnitude = options.BitMagnitude };
        DecodedFrame frame = decoder.Decode(received, observer);

        // One more cycle, so that the waveform shows the result.
        (decoder as NetlistDecoder)?.Idle();
        wave?.Finish();
        file?.Commit();
        return frame;
    }
}
