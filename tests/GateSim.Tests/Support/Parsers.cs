using System.Text;
using GateSim.Fpga.Devices;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Codes.Formats;
using GateSim.Ldpc.Hardware;
using GateSim.Netlists.Formats;
using GateSim.Netlists.Formats.Elaboration.Vhdl;
using GateSim.Netlists.Simulation;
using GateSim.Studies;

namespace GateSim.Tests.Support;

/// <summary>Each parser, for the fuzzer and the tests of its findings. Anything may be refused, and nothing may crash.</summary>
internal static class Parsers
{
    public static string[] Names { get; } =
    ["matrix", "shifts", "netlist", "stimulus", "device", "checkpoint", "ghdl", "expression"];

    public static void Try(string parser, byte[] content, string folder)
    {
        string path = Path.Join(folder, "input");
        File.WriteAllBytes(path, content);
        try
        {
            Parse(parser, path, Encoding.UTF8.GetString(content), folder);
        }
        catch (Exception refusal) when (refusal is InputException || (refusal is FormatException && parser == "ghdl"))
        {
            // A refusal is as good an end as a result.
        }
    }

    private static object? Parse(string parser, string path, string text, string folder) =>
        parser switch
        {
            "matrix" => ReadsBack(MatrixFile.Read(path), folder),
            "shifts" => ReadsBack(MatrixFile.ReadWith(path, new() { CirculantSize = 10 }), folder),
            "netlist" => NetlistFile.Read(path).Lowered(),
            "stimulus" => Stimulus.ReadCsv(Register(), path),
            "device" => DeviceCatalog.Load(path),
            "checkpoint" => Study.Open(path),
            "ghdl" => GhdlTranslator.Translate(GhdlModule.Parse(text), _ => false),
            _ => LoneCheckNode.DegreeIn($"cnu:{text}"),
        };

    private static LdpcCode ReadsBack(LdpcCode code, string folder)
    {
        const int LargestWritten = 2000;
        if (code.Length + code.CheckCount > LargestWritten)
        {
            return code;
        }

        string path = Path.Join(folder, "copy.alist");
        MatrixFile.Write(code, path);
        try
        {
            LdpcCode copy = MatrixFile.Read(path);
            return
                (copy.Length, copy.CheckCount) == (code.Length, code.CheckCount)
                && Enumerable
                    .Range(0, code.CheckCount)
                    .All(check => copy.VariablesOf(check).SequenceEqual(code.VariablesOf(check)))
                ? code
                : throw new InvalidOperationException("The matrix reads back as another.");
        }
        catch (InputException refusal)
        {
            throw new InvalidOperationException("The matrix does not read back.", refusal);
        }
    }

    private static Netlist Register()
    {
        var b = new NetlistBuilder("register");
        b.Clock("clk");
        Signal q = b.Register("q");
        b.Drive(q, b.Xor(b.Input("a", 70)), b.Input("en"));
        b.Output("q", q);
        return b.Build();
    }
}
