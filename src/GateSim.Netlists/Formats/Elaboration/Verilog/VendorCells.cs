using GateSim.Netlists.Formats.Yosys;

namespace GateSim.Netlists.Formats.Elaboration.Verilog;

/// <summary>
/// The ports of the vendors' cells that GateSim has models of, in the order of the vendors' own simulation libraries. With them
/// Yosys connects ports by position, unrolls arrays of instances, and knows which pins drive.
/// </summary>
internal static class VendorCells
{
    private static readonly Dictionary<string, string> Headers = new(
        Table().SelectMany(row => row.Names.Split(' '), (row, name) => KeyValuePair.Create(name, row.Header))
    );

    /// <summary>Verilog that declares those of some modules that are such cells.</summary>
    public static string Declare(IEnumerable<string> names) =>
        string.Concat(
            names.Where(Headers.ContainsKey).Select(name => $"(* {Markers.Vendor} *) module {name} {Headers[name]}; endmodule\n")
        );

    private static string Numbered(string stem, int count) =>
        string.Join(", ", Enumerable.Range(0, count).Select(pin => $"{stem}{pin}"));

    private static IEnumerable<(string Names, string Header)> Table() => [.. SliceCells(), .. BlockCells(), .. Ice40Cells()];

    private static IEnumerable<(string Names, string Header)> SliceCells()
    {
        const string Init = "#(parameter INIT = 0)";
        yield return ("INV BUF IBUF IBUFG OBUF BUFG BUFH", "(output O, input I)");
        yield return ("OBUFT", "(output O, input I, T)");
        yield return ("IOBUF", "(output O, inout IO, input I, T)");
        yield return ("GND", "(output G)");
        yield return ("VCC", "(output P)");
        yield return ("LUT6_2", $"{Init} (output O5, O6, input {Numbered("I", 6)})");
        yield return ("MUXF7 MUXF8", "(output O, input I0, I1, S)");
        yield return ("CARRY4", "(output [3:0] CO, O, input CI, CYINIT, input [3:0] DI, S)");
        yield return ("FDRE FDRE_1", $"{Init} (output Q, input C, CE, D, R)");
        yield return ("FDSE FDSE_1", $"{Init} (output Q, input C, CE, D, S)");
        yield return ("FDCE FDCE_1", $"{Init} (output Q, input C, CE, CLR, D)");
        yield return ("FDPE FDPE_1", $"{Init} (output Q, input C, CE, D, PRE)");
        yield return ("LDCE", $"{Init} (output Q, input CLR, D, G, GE)");
        yield return ("LDPE", $"{Init} (output Q, input D, G, GE, PRE)");
        yield return ("SRL16E", $"{Init} (output Q, input A0, A1, A2, A3, CE, CLK, D)");
        yield return ("SRLC16E", $"{Init} (output Q, Q15, input A0, A1, A2, A3, CE, CLK, D)");
        yield return ("SRLC32E", $"{Init} (output Q, Q31, input [4:0] A, input CE, CLK, D)");
        yield return (
            "RAM32M",
            "(output [1:0] DOA, DOB, DOC, DOD, input [4:0] ADDRA, ADDRB, ADDRC, ADDRD, input [1:0] DIA, DIB, DIC, "
                + "DID, input WCLK, WE)"
        );
        yield return (
            "RAM64M",
            "(output DOA, DOB, DOC, DOD, input [5:0] ADDRA, ADDRB, ADDRC, ADDRD, input DIA, DIB, DIC, DID, WCLK, WE)"
        );
        yield return ("RAM256X1S", $"{Init} (output O, input [7:0] A, input D, WCLK, WE)");
        for (int inputs = 1; inputs <= 6; inputs++)
        {
            yield return ($"LUT{inputs}", $"{Init} (output O, input {Numbered("I", inputs)})");
        }

        for (int bits = 5; bits <= 7; bits++)
        {
            yield return ($"RAM{1 << bits}X1S", $"{Init} (output O, input {Numbered("A", bits)}, D, WCLK, WE)");
        }

        for (int bits = 5; bits <= 8; bits++)
        {
            string inputs =
                bits <= 6
                    ? $"{Numbered("A", bits)}, D, {Numbered("DPRA", bits)}"
                    : $"[{bits - 1}:0] A, input D, input [{bits - 1}:0] DPRA";
            yield return ($"RAM{1 << bits}X1D", $"{Init} (output DPO, SPO, input {inputs}, input WCLK, WE)");
        }
    }

    private static IEnumerable<(string Names, string Header)> BlockCells()
    {
        const string Resets = "REGCEAREGCE, REGCEB, RSTRAMARSTRAM, RSTRAMB, RSTREGARSTREG, RSTREGB";
        yield return (
            "RAMB18E1",
            $"""
            (output [15:0] DOADO, DOBDO, output [1:0] DOPADOP, DOPBDOP, input [13:0] ADDRARDADDR, ADDRBWRADDR,
            input CLKARDCLK, CLKBWRCLK, input [15:0] DIADI, DIBDI, input [1:0] DIPADIP, DIPBDIP,
            input ENARDEN, ENBWREN, {Resets}, input [1:0] WEA, input [3:0] WEBWE)
            """
        );
        yield return (
            "RAMB36E1",
            $"""
            (output CASCADEOUTA, CASCADEOUTB, DBITERR, output [31:0] DOADO, DOBDO, output [3:0] DOPADOP, DOPBDOP,
            output [7:0] ECCPARITY, output [8:0] RDADDRECC, output SBITERR, input [15:0] ADDRARDADDR, ADDRBWRADDR,
            input CASCADEINA, CASCADEINB, CLKARDCLK, CLKBWRCLK, input [31:0] DIADI, DIBDI, input [3:0] DIPADIP, DIPBDIP,
            input ENARDEN, ENBWREN, INJECTDBITERR, INJECTSBITERR, {Resets}, input [3:0] WEA, input [7:0] WEBWE)
            """
        );
        yield return (
            "DSP48E1",
            """
            (output [29:0] ACOUT, output [17:0] BCOUT, output CARRYCASCOUT, output [3:0] CARRYOUT, output MULTSIGNOUT, OVERFLOW,
            output [47:0] P, output PATTERNBDETECT, PATTERNDETECT, output [47:0] PCOUT, output UNDERFLOW, input [29:0] A, ACIN,
            input [3:0] ALUMODE, input [17:0] B, BCIN, input [47:0] C, input CARRYCASCIN, CARRYIN, input [2:0] CARRYINSEL,
            input CEA1, CEA2, CEAD, CEALUMODE, CEB1, CEB2, CEC, CECARRYIN, CECTRL, CED, CEINMODE, CEM, CEP, CLK, input [24:0] D,
            input [4:0] INMODE, input MULTSIGNIN, input [6:0] OPMODE, input [47:0] PCIN,
            input RSTA, RSTALLCARRYIN, RSTALUMODE, RSTB, RSTC, RSTCTRL, RSTD, RSTINMODE, RSTM, RSTP)
            """
        );
    }

    private static IEnumerable<(string Names, string Header)> Ice40Cells()
    {
        yield return ("SB_LUT4", "#(parameter LUT_INIT = 0) (output O, input I0, I1, I2, I3)");
        yield return ("SB_CARRY", "(output CO, input I0, I1, CI)");
        yield return ("SB_GB", "(input USER_SIGNAL_TO_GLOBAL_BUFFER, output GLOBAL_BUFFER_OUTPUT)");
        yield return (
            "SB_IO",
            """
            #(parameter PIN_TYPE = 0) (inout PACKAGE_PIN,
            input LATCH_INPUT_VALUE, CLOCK_ENABLE, INPUT_CLK, OUTPUT_CLK, OUTPUT_ENABLE, D_OUT_0, D_OUT_1, output D_IN_0, D_IN_1)
            """
        );
        foreach (string controls in "- E SR R SS S ESR ER ESS ES".Split(' ').Select(suffix => suffix.Trim('-')))
        {
            string enable = controls.StartsWith('E') ? "E, " : "";
            string reset = controls is [.., ('R' or 'S') and var pin] ? $"{pin}, " : "";
            yield return ($"SB_DFF{controls} SB_DFFN{controls}", $"(output Q, input C, {enable}{reset}D)");
        }

        foreach (string edges in (string[])["", "NR", "NW", "NRNW"])
        {
            yield return (
                $"SB_RAM40_4K{edges}",
                $"""
                (output [15:0] RDATA, input RCLK{(edges.Contains('R') ? "N" : "")}, RCLKE, RE, input [10:0] RADDR,
                input WCLK{(edges.Contains('W') ? "N" : "")}, WCLKE, WE, input [10:0] WADDR, input [15:0] MASK, WDATA)
                """
            );
        }
    }
}
