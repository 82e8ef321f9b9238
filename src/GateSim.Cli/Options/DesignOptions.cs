using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Hardware;
using GateSim.Netlists.Formats;

namespace GateSim.Cli.Options;

/// <summary>A netlist to work on and, if it was generated, the code that it decodes.</summary>
internal sealed record Design(string Title, Netlist Netlist, LdpcCode? Code);

/// <summary>The argument that names a design, with the options that shape a decoder.</summary>
internal sealed class DesignOptions(Command command)
{
    private readonly CodeOptions code = new(command, "DESIGN", "; or a BLIF or AIGER file");
    private readonly DecoderOptionSet decoder = new(command);

    public Design Load(Invocation call)
    {
        if (code.NameIn(call) is var path && NetlistFile.IsNetlist(path))
        {
            return decoder.All.FirstOrDefault(call.IsGiven) is { } option
                ? throw new InputException(path, null, $"this is a netlist, and {option.Name} applies only to a code.")
                : new Design(Path.GetFileName(path), NetlistFile.Read(path), null);
        }

        DecoderOptions options = decoder.Read(call, RandomSource.Lfsr);
        LdpcCode loaded = code.Load(call);
        string title = $"{options.Algorithm.Title} decoder of {loaded.Name}{(options.Ways > 0 ? $", {options.Ways}-way" : "")}";
        return new Design(title, DecoderHardware.Build(loaded, options), loaded);
    }
}
