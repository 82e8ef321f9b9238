using GateSim.Formal;
using GateSim.Netlists.Formats;

namespace GateSim.Tests.Hdl;

/// <summary>The check of a netlist against its source, and a design's edges: its ports, black boxes and memory files.</summary>
public class ReadingTests
{
    private const string Ieee = "library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;\n";

    [SetUp]
    public void RequirePrograms() => HdlFiles.YosysOf("installed");

    [TestCase(
        "late.v",
        "module t(input a, output y); reg r; initial begin r = 0; #900000 r = 1; end assign y = a ^ r; endmodule"
    )]
    [TestCase(
        "late.vhd",
        Ieee
            + "entity t is port (a : in std_logic; y : out std_logic); end; "
            + "architecture r of t is begin y <= transport a after 5 ms; end;"
    )]
    public void A_netlist_that_does_not_do_what_its_source_does_is_refused(string name, string text)
    {
        using var scratch = new Scratch();
        string file = scratch.Write(name, text);
        Tool.Run("simulate --random 1", file).AssertRefused("'y' is");
        Assert.That(Tool.Run("simulate --random 1 --no-source-check", file).Exit, Is.Zero);
    }

    [TestCase("list.v", "module t(input a, b, output reg y); always @(a) y = a & b; endmodule")]
    [TestCase(
        "open.v",
        "module t(input clk, a, output reg y, output z); reg s; always @(posedge clk) begin s <= s; "
            + "if (s == 0) y <= 1; else y <= 0; end assign z = a; endmodule"
    )]
    [TestCase(
        "x.v",
        "module t(input [1:0] s, output reg y); wire w = s[0] ? 1'b1 : 1'bx; always @* if (w) y = s[1]; else y = !s[1]; endmodule"
    )]
    [TestCase(
        "off.v",
        "module t(input a, output reg y); "
            + "always @* begin y = a;\n// synthesis translate_off\ny = !a;\n// synthesis translate_on\nend endmodule"
    )]
    [TestCase(
        "both.v",
        "module t(input clk, a, input [1:0] d, output y); reg m [0:1]; always @(posedge clk) m[a] <= d[0]; "
            + "always @(posedge clk) if (d[1]) m[0] <= a; assign y = m[a]; endmodule"
    )]
    [TestCase(
        "list.vhd",
        Ieee
            + "entity t is port (a, b : in std_logic; y : out std_logic); end; "
            + "architecture r of t is begin process (a) begin y <= a and b; end process; end;"
    )]
    public void What_the_source_leaves_open_is_no_difference(string name, string text)
    {
        Netlist netlist = Read(name, text);
        Assert.That(netlist.Warnings, Is.Empty);
        Assert.That(netlist.Provenance.ConfirmedBits, Is.Positive);
    }

    [Test]
    public void A_race_in_the_source_is_named_and_read_as_it_synthesises()
    {
        const string Racing =
            "module t(input clk, a, output reg y, z); reg r = 0, s = 0; "
            + "always @(posedge clk) begin r = a; z <= s; end always @(posedge clk) begin s = a; y <= r; end endmodule";
        Netlist netlist = Read("race.v", Racing);
        Assert.That(netlist.Warnings, Has.One.Contains("'r' is assigned with = at a clock edge"));
        Assert.That(netlist.Registers, Has.Length.AtLeast(2));
    }

    [TestCase(
        "dump.v",
        "module t(input a, output y); initial begin $dumpfile(\"MARK\"); $dumpvars; end assign y = !a; endmodule"
    )]
    [TestCase(
        "log.vhd",
        Ieee
            + "use std.textio.all; entity t is port (a : in std_logic; y : out std_logic); end; architecture r of t is\n"
            + "-- pragma translate_off\nfile f : "
            + "text open write_mode is \"MARK\";\n-- pragma translate_on\nbegin y <= not a; end;"
    )]
    public void The_check_writes_no_file(string name, string text)
    {
        using var scratch = new Scratch();
        Netlist netlist = Read(name, text.Replace("MARK", scratch["written"], StringComparison.Ordinal));
        Assert.That((netlist.Provenance.ConfirmedBits > 0, File.Exists(scratch["written"])), Is.EqualTo((true, false)));
    }

    [TestCase("a.v", "module t(input a, output y); BUFG b(y, a); endmodule", "The netlist was not checked against its source")]
    [TestCase(
        "a.v",
        "module t(input a, output y);\n assign typo = a; assign y = typo; endmodule",
        "a.v:2: Identifier 'typo' is implicitly declared"
    )]
    [TestCase(
        "a.vhd",
        Ieee + "entity t is port (a : in std_logic; y, z : out std_logic); end; architecture r of t is begin y <= a; end;",
        "a.vhd:2: no assignment for port \"z\""
    )]
    public void A_doubt_is_passed_on(string name, string text, string warning) =>
        Assert.That(Read(name, text).Warnings, Has.Some.Contains(warning));

    [TestCase("module t(input a, b, output y); assign y = a & b; assign y = 1'b1; endmodule", "'y' has two drivers")]
    [TestCase(
        "module t(input clk, a, output reg y); always @(posedge clk) y <= a; always @(posedge clk) y <= 0; endmodule",
        "'y' has two drivers"
    )]
    [TestCase(
        "module s(input a, output y); assign a = 0; assign y = a; endmodule module t(input a, output y); s u(a, y); endmodule",
        "two drivers"
    )]
    [TestCase("module t(input a, e, output y); assign y = a; assign y = e ? !a : 1'bz; endmodule", "'y' has two drivers")]
    [TestCase(
        "module s(input a); wire w = a; endmodule module t(input a, output y); s u(a); assign y = u.w; endmodule",
        "cannot follow the name 'u.w'"
    )]
    [TestCase("module t(input a, output y); BUFG b(.I(a), .Q(y)); endmodule", "has no port 'Q'")]
    [TestCase("module t(input a, output y); endmodule", "'t' is empty")]
    public void Logic_that_has_no_one_meaning_is_refused(string text, string cause) =>
        Assert.That(() => Read("bad.v", text), Throws.TypeOf<InputException>().With.Message.Contains(cause));

    [TestCase("assign y = e ? 1'b0 : 1'bz;", "assign y = 0;", ProofVerdict.Counterexample)]
    [TestCase("assign y = e ? a : 1'bz;", "assign y = !e ? 1'bz : a & e;", ProofVerdict.Proved)]
    [TestCase("assign y = a; assign y = 1'bz;", "assign y = a;", ProofVerdict.Proved)]
    [TestCase("LUT2 #(4'h2) l(y, a, e);", "assign y = a & !e;", ProofVerdict.Proved)]
    [TestCase(
        "reg r; integer i; always @* for (i = 0; i < 1; i = i + 1) r = a; reg s; always @* for (i = 0; i < 2; "
            + "i = i + 1) s = e; assign y = r ^ s;",
        "assign y = a ^ e;",
        ProofVerdict.Proved
    )]
    public void Two_bodies_compare_as_their_pins_do(string first, string second, ProofVerdict verdict)
    {
        Outside.RequireZ3();
        Assert.That(Equivalence.Prove(Module(first), Module(second)).Verdict, Is.EqualTo(verdict));

        static Netlist Module(string body) => Read("t.v", $"module t(input a, e, output y); {body} endmodule");
    }

    [TestCase("v"), TestCase("vhd"), TestCase("blif")]
    public void A_bus_keeps_its_order_however_it_is_numbered(string format)
    {
        Outside.RequireZ3();
        using var scratch = new Scratch();
        string source = scratch.Write("t.v", "module t(input [0:3] a, output [1:-2] y); assign y = a + 1; endmodule");
        string plain = scratch.Write("plain.v", "module t(input [3:0] a, output [3:0] y); assign y = a + 1; endmodule");
        Tool.Run("build", source, "-o", scratch[$"copy.{format}"]);
        Assert.Multiple(() =>
        {
            Assert.That(HdlFiles.Play("y", source, "--inputs", scratch.Write("in.csv", "a\n1\n6\n")), Is.EqualTo("2 7"));
            Assert.That(Tool.Run("equiv", source, plain).Exit, Is.Zero);
            Assert.That(Tool.Run("equiv", source, scratch[$"copy.{format}"]).Exit, Is.Zero);
        });
    }

    [Test]
    public void Black_boxes_answer_alike_only_if_they_are_alike()
    {
        Outside.RequireZ3();
        Assert.That(Equivalence.Prove(WithBox(1), WithBox(1)).Verdict, Is.EqualTo(ProofVerdict.Proved));
        Assert.That(
            () => Equivalence.Prove(WithBox(1), WithBox(2)),
            Throws.TypeOf<InputException>().With.Message.Contains("ip(K=2)")
        );

        static Netlist WithBox(int k) =>
            Read(
                "t.v",
                "module ip #(parameter K = 0) (input a, output y); endmodule module t(input a, output y); "
                    + $"ip #({k}) u(a, y); endmodule"
            );
    }

    [Test]
    public void An_empty_architecture_is_a_black_box()
    {
        const string Ports = "port (a : in std_logic; y : out std_logic); end;";
        Netlist netlist = Read(
            "t.vhd",
            $"{Ieee}entity ip is {Ports} architecture r of ip is begin end;\n"
                + $"{Ieee}entity t is {Ports} architecture r of t is begin u : entity work.ip port map (not a, y); end;"
        );
        Assert.That(netlist.Inputs.Concat(netlist.Outputs).Select(port => port.Name), Is.EquivalentTo(["a", "y", "u/a", "u/y"]));
    }

    [TestCase("\uFEFF11 22\r\n33 44\r\n")]
    [TestCase("0x11 0x22 /* a\nb */ 0x33 0x44")]
    [TestCase("@2 3_3 44 // last\n@0 11/**/22")]
    public void A_memory_file_gives_its_words_however_it_is_saved(string contents)
    {
        using var scratch = new Scratch();
        scratch.Write("my words.hex", contents);
        string rom = scratch.Write(
            "rom.v",
            "module rom #(parameter F = \"\") (input [1:0] a, output [15:0] y); reg [15:0] m [0:3]; "
                + "initial if (F != \"\") $readmemh(F, m); assign y = m[a]; endmodule"
        );
        string played = HdlFiles.Play(
            "y",
            rom,
            "--parameter",
            "F=my words.hex",
            "--inputs",
            scratch.Write("in.csv", "a\n0\n1\n2\n3\n")
        );
        Assert.That(played, Is.EqualTo("17 34 51 68"));
    }

    [TestCase(""), TestCase("// Made by the linker\n")]
    public void A_memory_file_without_words_is_refused(string contents)
    {
        using var scratch = new Scratch();
        scratch.Write("words.hex", contents);
        string rom = scratch.Write(
            "rom.v",
            "module rom (input a, output y); reg m [0:1]; initial $readmemh(\"words.hex\", m); assign y = m[a]; endmodule"
        );
        Assert.That(() => NetlistFile.Read(rom), Throws.TypeOf<InputException>().With.Message.Contains("has no words"));
    }

    [Test]
    public void An_iCE40_block_RAM_is_filled_from_its_file()
    {
        using var scratch = new Scratch();
        scratch.Write("words.mem", "1234\n@ff beef\n");
        string rom = scratch.Write(
            "rom.v",
            "module rom (input clk, input [10:0] a, output [15:0] y); "
                + "SB_RAM40_4K #(.INIT_FILE(\"words.mem\")) r (.RDATA(y), .RCLK(clk), .RE(1'b1), .RADDR(a)); endmodule"
        );
        Assert.That(
            HdlFiles.Play("y", rom, "--inputs", scratch.Write("in.csv", "a\n0\n255\n1\n")),
            Is.EqualTo($"0 {0x1234} {0xbeef}")
        );
    }

    [TestCase("N=0x10", "16"), TestCase("N=16", "16"), TestCase("FLIP=1", "254"), TestCase("FLIP=true", "254")]
    public void A_generic_takes_a_value_as_people_type_it(string setting, string value)
    {
        using var scratch = new Scratch();
        string source = scratch.Write(
            "t.vhd",
            $"{Ieee}entity t is generic (N : natural := 1; FLIP : boolean := false); port (y : out unsigned(7 downto 0)); end;\n"
                + "architecture r of t is begin y <= not to_unsigned(N, 8) when FLIP else to_unsigned(N, 8); end;"
        );
        Assert.That(HdlFiles.Play("y", source, "--parameter", setting, "--random", "1"), Is.EqualTo(value));
    }

    private static Netlist Read(string name, string text)
    {
        using var scratch = new Scratch();
        return NetlistFile.Read(scratch.Write(name, text));
    }
}
