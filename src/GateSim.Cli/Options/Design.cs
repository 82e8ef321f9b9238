using GateSim.Fpga.Devices;
using GateSim.Fpga.Mapping;
using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Cores;
using GateSim.Ldpc.Hardware;
using GateSim.Ldpc.Testbeds;
using GateSim.Netlists.Formats;
using GateSim.Studies.Designs;

namespace GateSim.Cli.Options;

/// <summary>What a command works on.</summary>
internal abstract record Design
{
    public abstract string Title { get; }

    /// <summary>Whether mapping may restructure it. The structure of a bare decoder or a check node is what is studied.</summary>
    public bool IsOptimized => this is NetlistDesign or CoreDesign;

    public abstract Netlist Build(CancellationToken cancellation);

    /// <summary>The design with whatever depends on its device worked out.</summary>
    public virtual Design For(Device device, CancellationToken cancellation) => this;

    public Netlist BuildMapped(Device device, CancellationToken cancellation) =>
        Mapper.Map(Build(cancellation), device, new() { Optimize = IsOptimized }, cancellation).Netlist;
}

internal sealed record NetlistDesign(string[] Sources, HdlOptions Hdl) : Design
{
    public override string Title => Hdl.Top ?? Spelling.List([.. Sources.Select(Path.GetFileName)], most: 2);

    public override Netlist Build(CancellationToken cancellation) => NetlistFile.Read(Sources, Hdl, cancellation);

    /// <summary>The complaint about an option that was given with a netlist.</summary>
    public static string Refusal(string netlist, string option) =>
        $"{netlist}: this is a netlist, and {option} applies only to a code.";
}

internal sealed record CheckNodeDesign(int Degree, int Ways) : Design
{
    public override string Title => $"A {(Ways > 0 ? $"{Ways}-way" : "regular")} check node of degree {Degree}";

    public override Netlist Build(CancellationToken cancellation) => LoneCheckNode.Build(Degree, Ways);

    /// <summary>The check node that a command's first argument names, if it names one.</summary>
    public static CheckNodeDesign? Read(Invocation call, CodeOptions code, DecoderOptionSet decoder, params Option[] more)
    {
        if (LoneCheckNode.DegreeIn(code.NameIn(call)) is not { } degree)
        {
            return null;
        }

        Option[] ofCodes = [.. decoder.All.Except([decoder.Ways]), .. code.Matrix.All, .. more];
        call.Refuse(ofCodes, option => $"{option} applies only to a code, and this is a lone check node.");
        return decoder.Ways.Read(call, 0) is [int ways]
            ? new CheckNodeDesign(degree, ways)
            : throw new InputException("--ways auto goes by a whole decoder's placement. Give a lone check node a number.");
    }
}

internal sealed record DecoderDesign(LdpcCode Code, DecoderOptions Decoder, bool InTestbed) : Design
{
    public override string Title => Decoder.Describe(Code, InTestbed);

    public override Netlist Build(CancellationToken cancellation) =>
        InTestbed ? Testbed.Build(Code, Decoder) : DecoderHardware.Build(Code, Decoder);

    public override DecoderDesign For(Device device, CancellationToken cancellation) =>
        new(Code, AutoWays.Resolve(Code, Decoder, device, cancellation), InTestbed);
}

internal sealed record CoreDesign(LdpcCode[] Codes, DecoderOptions Decoder, CoreOptions Options) : Design
{
    public DecoderCore Core => field ??= DecoderCore.Build(Codes, Decoder, Options);

    public override string Title => Core.Title;

    public override Netlist Build(CancellationToken cancellation) => Core.Netlist;

    public override CoreDesign For(Device device, CancellationToken cancellation) =>
        Codes is [var only] && !Decoder.IsLayered
            ? new(Codes, AutoWays.Resolve(only, Decoder, device, cancellation), Options)
            : this;
}
