using GateSim.Netlists.Formats.Aiger;
using GateSim.Netlists.Formats.Blif;
using GateSim.Netlists.Formats.Hdl;

namespace GateSim.Netlists.Formats;

/// <summary>Reads BLIF and AIGER, and writes those, Verilog and VHDL.</summary>
public static class NetlistFile
{
    /// <summary>The most nets that a file may describe, after its hierarchy is flattened.</summary>
    public const int MaxNets = 1 << 24;

    /// <summary>Whether a path is meant as a netlist, by its extension or, failing that, by how the file begins.</summary>
    public static bool IsNetlist(string path)
    {
        if (ExtensionOf(path) is ".blif" or ".eblif" or ".aig" or ".aag" || IsHdl(path))
        {
            return true;
        }

        // A pipe can be read only once, and shows as an empty file.
        if (!File.Exists(path) || new FileInfo(path).Length == 0)
        {
            return false;
        }

        byte[] content = InputFile.ReadBytes(path);
        return AigerReader.IsBinary(content)
            || (InputFile.Decode(content, path) is var text && (AigerReader.IsAscii(text) || BlifParser.Recognises(text)));
    }

    /// <summary>Reads a BLIF or AIGER file, whichever its content is.</summary>
    /// <exception cref="InputException">The file is missing or faulty, or holds something that a netlist cannot.</exception>
    public static Netlist Read(string path)
    {
        byte[] content = InputFile.ReadBytes(path);
        if (IsHdl(path))
        {
            throw new InputException(
                path,
                null,
                "HDL has to be synthesized first: yosys -p 'synth -flatten -auto-top; dffunmap; write_blif design.blif' design.v"
            );
        }

        if (AigerReader.IsBinary(content))
        {
            return AigerReader.Read(content, path);
        }

        string text = InputFile.Decode(content, path);
        return AigerReader.IsAscii(text) || (ExtensionOf(path) is ".aig" or ".aag" && !BlifParser.Recognises(text))
            ? AigerReader.Read(System.Text.Encoding.UTF8.GetBytes(text.EndsWith('\n') ? text : text + '\n'), path)
            : BlifElaborator.Elaborate(BlifParser.Parse(text, path), path);
    }

    /// <summary>Writes a netlist, whole or not at all, in the format that the name ends in. Ports keep their names and order.</summary>
    /// <param name="netlist">The netlist.</param>
    /// <param name="path">Ends in <c>.blif</c>, <c>.aig</c>, <c>.aag</c>, <c>.v</c> or <c>.vhd</c>.</param>
    /// <exception cref="InputException">The format is unknown, or the file cannot be written.</exception>
    public static void Write(Netlist netlist, string path)
    {
        Action<Netlist, StreamWriter> write = WriterFor(path);
        OutputFile.Write(path, writer => write(netlist, writer));
    }

    internal static Action<Netlist, StreamWriter> WriterFor(string path) =>
        ExtensionOf(path) switch
        {
            ".blif" => (netlist, writer) => new BlifWriter(netlist, writer).Write(),
            ".aig" => (netlist, writer) => new AigerWriter(netlist).Write(writer, binary: true),
            ".aag" => (netlist, writer) => new AigerWriter(netlist).Write(writer, binary: false),
            ".v" => (netlist, writer) => new VerilogWriter(netlist, writer).Write(),
            ".vhd" or ".vhdl" => (netlist, writer) => new VhdlWriter(netlist, writer).Write(),
            _ => throw new InputException(path, null, "unknown netlist format. End the name in .blif, .aig, .aag, .v or .vhd."),
        };

    private static bool IsHdl(string path) => ExtensionOf(path) is ".v" or ".sv" or ".vhd" or ".vhdl";

    private static string ExtensionOf(string path) => Path.GetExtension(path).ToLowerInvariant();
}
