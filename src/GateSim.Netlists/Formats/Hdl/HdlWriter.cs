using GateSim.Netlists.Rtl;

namespace GateSim.Netlists.Formats.Hdl;

/// <summary>Writes a netlist as one file of HDL, by printing the module that restates it.</summary>
internal static class HdlWriter
{
    public const string Banner = "Written by GateSim.";

    public static void WriteVerilog(Netlist netlist, TextWriter writer)
    {
        var restated = new NetlistModule(netlist, Banner, StringComparer.Ordinal);
        foreach (Module module in VerilogPrinter.ModulesOf(restated.Module).Reverse())
        {
            new VerilogPrinter(module, restated.Name, writer, restated.Names) { HasDirectives = false }.Print();
        }
    }

    public static void WriteVhdl(Netlist netlist, TextWriter writer)
    {
        var restated = new NetlistModule(netlist, Banner, StringComparer.OrdinalIgnoreCase);
        new VhdlPrinter(restated.Module, restated.Name, writer, restated.Names).Print();
    }
}
