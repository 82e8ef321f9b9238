using System.Text;
using GateSim.Netlists.Cells;
using GateSim.Netlists.Formats.Aiger;
using GateSim.Netlists.Formats.Blif;
using GateSim.Netlists.Formats.Elaboration;
using GateSim.Netlists.Formats.Elaboration.Checking;
using GateSim.Netlists.Formats.Hdl;
using GateSim.Netlists.Formats.Yosys;
using GateSim.Netlists.Rewriting;

namespace GateSim.Netlists.Formats;

/// <summary>Reads and writes BLIF, AIGER, Verilog and VHDL, and reads Yosys's JSON and ISCAS bench files too.</summary>
public static class NetlistFile
{
    /// <summary>The most nets that a file may describe, after its hierarchy is flattened.</summary>
    public const int MaxNets = 1 << 24;

    /// <summary>The most levels that a file's hierarchy may have, since flattening recurses.</summary>
    internal const int MaxDepth = 256;

    /// <summary>Whether a path is meant as a netlist, by its extension or, failing that, by how the file begins.</summary>
    public static bool IsNetlist(string path)
    {
        if (ExtensionOf(path) is ".blif" or ".eblif" or ".aig" or ".aag" or ".bench" or ".json" || IsHdl(path))
        {
            return true;
        }

        // A pipe can be read only once, and shows as an empty file.
        if (!File.Exists(path) || new FileInfo(path).Length == 0)
        {
            return false;
        }

        byte[] content = InputFile.ReadBytes(path);
        return AigerReader.IsBinary(content) || FormatOf(InputFile.TextOf(content)) is not null;
    }

    /// <summary>Reads one file: HDL by its extension, and any other by its content.</summary>
    /// <exception cref="InputException">The file is missing or faulty, or holds something that a netlist cannot.</exception>
    public static Netlist Read(string path) => Read([path], new HdlOptions());

    /// <summary>Reads the Verilog or the VHDL files of a design, which Yosys and GHDL elaborate, or one netlist file.</summary>
    /// <exception cref="InputException">
    /// A file is missing or faulty, the top module is not clear, or a program is not installed.
    /// </exception>
    public static Netlist Read(IReadOnlyList<string> paths, HdlOptions options, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfZero(paths.Count);
        if (paths.Count > 1 && paths.FirstOrDefault(path => !IsHdl(path) || IsVhdl(path) != IsVhdl(paths[0])) is { } stray)
        {
            throw IsHdl(stray)
                ? InputFile.Fault(stray, "Verilog and VHDL cannot be mixed in one design. Give files of one language only.")
                : InputFile.Fault(stray, "several files make one design only if all are HDL: .v, .sv, .vhd or .vhdl.");
        }

        if (!IsHdl(paths[0]))
        {
            return Read(new SourceFile(paths[0], InputFile.ReadBytes(paths[0]), options.Top));
        }

        using var design = HdlDesign.Read(paths, options, cancellation);
        return options.ChecksSource ? SourceChecker.Check(design) : design.Netlist;
    }

    /// <summary>Whether a path names Verilog, SystemVerilog or VHDL.</summary>
    public static bool IsHdl(string path) => ExtensionOf(path) is ".v" or ".sv" or ".vh" or ".svh" || IsVhdl(path);

    /// <summary>Writes a netlist, whole or not at all, in the format that the name ends in. Ports keep names and order.</summary>
    /// <param name="netlist">The netlist.</param>
    /// <param name="path">Ends in <c>.blif</c>, <c>.aig</c>, <c>.aag</c>, <c>.v</c> or <c>.vhd</c>.</param>
    /// <exception cref="InputException">The format is unknown, or the file cannot be written.</exception>
    public static void Write(Netlist netlist, string path)
    {
        Action<Netlist, StreamWriter> write = WriterFor(path);
        OutputFile.Write(path, writer => write(netlist, writer));
    }

    internal static Action<Netlist, StreamWriter> WriterFor(string path) =>
        Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".blif" => (netlist, writer) => new BlifWriter(AsGates(netlist, path, hasClocks: true), writer).Write(),
            ".aig" => (netlist, writer) => new AigerWriter(AsGates(netlist, path, hasClocks: false)).Write(writer, binary: true),
            ".aag" => (netlist, writer) => new AigerWriter(AsGates(netlist, path, hasClocks: false)).Write(writer, binary: false),
            ".v" => (netlist, writer) => HdlWriter.WriteVerilog(AsWords(netlist), writer),
            ".vhd" or ".vhdl" => (netlist, writer) => HdlWriter.WriteVhdl(AsWords(netlist), writer),
            _ => throw InputFile.Fault(path, "unknown netlist format. End the name in .blif, .aig, .aag, .v or .vhd."),
        };

    /// <summary>Whether a file is HDL that <see cref="Write"/> made.</summary>
    internal static bool IsOwnHdl(string path) =>
        IsHdl(path) && InputFile.ReadText(path).Split('\n', 2)[0].EndsWith(HdlWriter.Banner, StringComparison.Ordinal);

    internal static Netlist Read(SourceFile source)
    {
        Netlist netlist = Parse(source);
        return netlist.With(netlist.Provenance with { Source = source with { Name = Path.GetFileName(source.Name) } });
    }

    /// <summary>What a format cannot say of a netlist, in sentences.</summary>
    internal static IEnumerable<string> LossesIn(string path, Netlist netlist)
    {
        if (!IsHdl(path) && !netlist.Cells.IsEmpty)
        {
            yield return "This format has no cells, so each is written as the gates and flip-flops that define it "
                + $"({netlist.Cells.Length:N0} in all).";
        }

        if (ExtensionOf(path) is ".aig" or ".aag" && netlist is { Clock: null, ClocksOnFallingEdge: true })
        {
            yield return "AIGER cannot say that the registers change on the falling edge of a clock that is no port.";
        }

        if (!IsHdl(path) && netlist.Registers.Count(register => register.IsAsynchronous) is > 0 and int count)
        {
            yield return "This format has no asynchronous resets, "
                + $"so each is written as a synchronous one and a gate ({count:N0} in all). "
                + "A pulse between two clock edges would be lost.";
        }
    }

    /// <summary>HDL has operators and arrays for the cells on words, from which a vendor's tools infer their own parts.</summary>
    private static Netlist AsWords(Netlist netlist) =>
        Lowering.Expand(netlist, type => type is Primitive or Multiplexer or PadReadBack).Netlist;

    private static Netlist AsGates(Netlist netlist, string path, bool hasClocks)
    {
        if (!hasClocks && !netlist.Clocking.HasOneEdge)
        {
            const string Lack =
                "AIGER has one clock and no latches, and this design has latches, a gated clock or several clock edges";
            throw InputFile.Fault(path, $"{Lack}. Write .blif, .v or .vhd.");
        }

        const string Loop = "a register resets itself asynchronously: its reset depends on its own output";
        return Lowering.WithSynchronousResets(netlist.Lowered())
            ?? throw InputFile.Fault(path, $"{Loop}, which this format cannot express. Write .v or .vhd.");
    }

    private static Netlist Parse(SourceFile source)
    {
        (string path, byte[] content, string? top) = source;
        if (AigerReader.IsBinary(content))
        {
            return AigerReader.Read(content, path);
        }

        string text = InputFile.Decode(content, path);
        return (FormatOf(text) ?? ExtensionOf(path)) switch
        {
            ".aig" or ".aag" => AigerReader.Read(Encoding.UTF8.GetBytes(text.EndsWith('\n') ? text : text + '\n'), path),
            ".bench" => new BenchReader(path).Read(text),
            ".json" => YosysJsonReader.Read(
                text,
                path,
                modules => YosysJsonReader.TopAmong(modules, top, path),
                source.Files.GetValueOrDefault
            ),
            _ => BlifElaborator.Elaborate(BlifParser.Parse(text, path), path, top),
        };
    }

    /// <summary>The extension of the format that a text begins in, or null if it begins in none.</summary>
    private static string? FormatOf(string text) =>
        text switch
        {
            _ when AigerReader.IsAscii(text) => ".aag",
            _ when BlifParser.Recognises(text) => ".blif",
            _ when BenchReader.Recognises(text) => ".bench",
            _ => YosysJsonReader.Recognises(text) ? ".json" : null,
        };

    internal static bool IsVhdl(string path) => ExtensionOf(path) is ".vhd" or ".vhdl";

    /// <summary>A file's extension in lower case. A packed file has the one from before packing.</summary>
    internal static string ExtensionOf(string path) => Path.GetExtension(InputFile.Unpacked(path)).ToLowerInvariant();
}
