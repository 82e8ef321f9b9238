using System.Text.Json.Nodes;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Mapping;
using GateSim.Netlists.Formats;
using GateSim.Studies;
using GateSim.Studies.Designs;

namespace GateSim.Tests.Hdl;

public class OriginTests
{
    private const string Top = """
        module top (input clk, input [15:0] a, b, output reg [15:0] y);
          reg [15:0] x, z;
          wire [15:0] sum;
          always @(posedge clk) begin x <= a; z <= b; end
          adder inner (x, z, sum);
          wire [15:0] mixed = sum[15] ? {sum[0], sum[15:1]} ^ x : z;
          always @(posedge clk) y <= mixed;
        endmodule
        """;

    private const string Adder = """
        // The sum stands on line 3.
        module adder (input [15:0] p, q, output [15:0] s);
          assign s = p + q;
        endmodule
        """;

    [Test]
    public void Every_mapped_cell_names_a_line_of_its_own_module(
        [Values("xc7z020", "ice40-hx8k", "k6-frac-n10")] string device,
        [Values] bool optimizes
    )
    {
        Outside.Require("yosys");
        using var scratch = new Scratch();
        string[] files = [scratch.Write("top.v", Top), scratch.Write("adder.v", Adder)];
        Netlist read = NetlistFile.Read(files, new HdlOptions());
        Netlist mapped = Mapper.Map(read, DeviceCatalog.Load(device), new() { Optimize = optimizes }).Netlist;
        IEnumerable<Origin> origins = mapped
            .Nets.Where(net => mapped.KindOf(net) is not (NetKind.Constant or NetKind.Input))
            .Select(mapped.OriginOf);
        Assert.That(
            origins.Distinct(),
            Is.EquivalentTo(
                new[]
                {
                    new Origin("", new SourceLine(files[0], 4)),
                    new Origin("inner", new SourceLine(files[1], 3)),
                    new Origin("", new SourceLine(files[0], 6)),
                    new Origin("", new SourceLine(files[0], 7)),
                }
            )
        );
    }

    [Test]
    public void Logic_that_the_mapper_rebuilds_for_a_shared_reset_stays_in_its_own_module()
    {
        var b = new NetlistBuilder("cleared");
        Signal pass = b.Input("pass");
        for (int bit = 0; bit < 16; bit++)
        {
            b.Origin = new Origin($"unit{bit}", new SourceLine("a.v", bit + 1));
            Signal state = b.Register("state");
            b.Drive(state, b.And(pass, b.Input($"x{bit}"), b.Input($"y{bit}")));
            b.Output($"q{bit}", state);
        }

        Netlist mapped = Mapper.Map(b.Build(), Samples.Zynq).Netlist;
        Assert.That(mapped.Registers.Select(register => register.Reset), Has.None.EqualTo(Signal.False));
        Assert.That(
            mapped.Registers.Select(register => mapped.OriginOf(register.Data.Net)),
            Is.Unique.And.EqualTo(mapped.Registers.Select(register => mapped.OriginOf(register.Output)))
        );
    }

    [Test]
    public void The_critical_path_leads_through_its_lines()
    {
        Outside.Require("yosys");
        using var scratch = new Scratch();
        string[] files = [scratch.Write("top.v", Top), scratch.Write("adder.v", Adder)];
        JsonArray path = Tool.Run("estimate --json --report", [scratch["page"], .. files]).Json["critical_path"].AsArray();
        string[] lines = [$"{files[0]}:4", $"{files[1]}:3", $"{files[0]}:6", $"{files[0]}:7"];
        Assert.That(path.Select(step => (string)step["source"]).Distinct(), Is.EqualTo(lines));
        Assert.That(File.ReadAllText(scratch["page/index.html"]), Does.Contain($"<td>{lines[1]}</td>"));
    }

    [Test]
    public void A_form_feed_does_not_move_the_lines_after_it()
    {
        Outside.Require("yosys");
        using var scratch = new Scratch();
        Netlist netlist = NetlistFile.Read(scratch.Write("adder.v", $"\f\n{Adder}"));
        Assert.That(netlist.Cells.Single().Origin.Source?.Line, Is.EqualTo(4));
    }

    [Test]
    public void A_sweep_that_is_resumed_still_knows_its_lines()
    {
        Outside.Require("yosys");
        using var scratch = new Scratch();
        string file = scratch.Write("top.v", $"{Top}\n{Adder}");
        string saved = scratch.Write("0.json", Tool.Run("sweep --json --fill 1,0.5 --shard 0/2", file).Out);
        Netlist stored = ((SweepStudy)Study.Open(saved)).Plan.Netlists.Single().Value;
        Assert.That(stored.OriginOf(stored.Registers[0].Output).Source?.File, Is.EqualTo(file));
    }
}
