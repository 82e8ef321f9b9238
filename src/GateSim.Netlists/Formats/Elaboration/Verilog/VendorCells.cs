using GateSim.Netlists.Formats.Yosys;

namespace GateSim.Netlists.Formats.Elaboration.Verilog;

/// <summary>
/// The ports of the vendors' cells that GateSim has models of, in the order of the vendors' own simulation libraries. With them
/// Yosys connects ports by position, unrolls arrays of instances, and knows which pins drive.
/// </summary>
internal static class VendorCells
{
    private const string Init = "#(parameter INIT = 0)";
    private const string Resets = "REGCEAREGCE, REGCEB, RSTRAMARSTRAM, RSTRAMB, RSTREGARSTREG, RSTREGB";

    /// <summary>Each entry has the names of some cells, and after a colon the header that they share.</summary>
    private const string Table = $"""
        INV BUF IBUF IBUFG OBUF BUFG BUFH: (output O, input I);
        OBUFT: (output O, input I, T);
        IOBUF: (output O, inout IO, input I, T);
        GND: (output G);
        VCC: (output P);
        LUT6_2: {Init} (output O5, O6, input I0, I1, I2, I3, I4, I5);
        MUXF7 MUXF8: (output O, input I0, I1, S);
        CARRY4: (output [3:0] CO, O, input CI, CYINIT, input [3:0] DI, S);
        FDRE FDRE_1: {Init} (output Q, input C, CE, D, R);
        FDSE FDSE_1: {Init} (output Q, input C, CE, D, S);
        FDCE FDCE_1: {Init} (output Q, input C, CE, CLR, D);
        FDPE FDPE_1: {Init} (output Q, input C, CE, D, PRE);
        LDCE: {Init} (output Q, input CLR, D, G, GE);
        LDPE: {Init} (output Q, input D, G, GE, PRE);
        SRL16E: {Init} (output Q, input A0, A1, A2, A3, CE, CLK, D);
        SRLC16E: {Init} (output Q, Q15, input A0, A1, A2, A3, CE, CLK, D);
        SRLC32E: {Init} (output Q, Q31, input [4:0] A, input CE, CLK, D);
        RAM32M: (output [1:0] DOA, DOB, DOC, DOD, input [4:0] ADDRA, ADDRB, ADDRC, ADDRD,
          input [1:0] DIA, DIB, DIC, DID, input WCLK, WE);
        RAM64M: (output DOA, DOB, DOC, DOD, input [5:0] ADDRA, ADDRB, ADDRC, ADDRD, input DIA, DIB, DIC, DID, WCLK, WE);
        RAM32X1S: {Init} (output O, input A0, A1, A2, A3, A4, D, WCLK, WE);
        RAM64X1S: {Init} (output O, input A0, A1, A2, A3, A4, A5, D, WCLK, WE);
        RAM128X1S: {Init} (output O, input A0, A1, A2, A3, A4, A5, A6, D, WCLK, WE);
        RAM256X1S: {Init} (output O, input [7:0] A, input D, WCLK, WE);
        RAM32X1D: {Init} (output DPO, SPO, input A0, A1, A2, A3, A4, D, DPRA0, DPRA1, DPRA2, DPRA3, DPRA4, input WCLK, WE);
        RAM64X1D: {Init} (output DPO, SPO, input A0, A1, A2, A3, A4, A5, D,
          DPRA0, DPRA1, DPRA2, DPRA3, DPRA4, DPRA5, input WCLK, WE);
        RAM128X1D: {Init} (output DPO, SPO, input [6:0] A, input D, input [6:0] DPRA, input WCLK, WE);
        RAM256X1D: {Init} (output DPO, SPO, input [7:0] A, input D, input [7:0] DPRA, input WCLK, WE);
        RAMB18E1: (output [15:0] DOADO, DOBDO, output [1:0] DOPADOP, DOPBDOP, input [13:0] ADDRARDADDR, ADDRBWRADDR,
          input CLKARDCLK, CLKBWRCLK, input [15:0] DIADI, DIBDI, input [1:0] DIPADIP, DIPBDIP,
          input ENARDEN, ENBWREN, {Resets}, input [1:0] WEA, input [3:0] WEBWE);
        RAMB36E1: (output CASCADEOUTA, CASCADEOUTB, DBITERR, output [31:0] DOADO, DOBDO, output [3:0] DOPADOP, DOPBDOP,
          output [7:0] ECCPARITY, output [8:0] RDADDRECC, output SBITERR, input [15:0] ADDRARDADDR, ADDRBWRADDR,
          input CASCADEINA, CASCADEINB, CLKARDCLK, CLKBWRCLK, input [31:0] DIADI, DIBDI, input [3:0] DIPADIP, DIPBDIP,
          input ENARDEN, ENBWREN, INJECTDBITERR, INJECTSBITERR, {Resets}, input [3:0] WEA, input [7:0] WEBWE);
        DSP48E1: (output [29:0] ACOUT, output [17:0] BCOUT, output CARRYCASCOUT, output [3:0] CARRYOUT,
          output MULTSIGNOUT, OVERFLOW, output [47:0] P, output PATTERNBDETECT, PATTERNDETECT, output [47:0] PCOUT,
          output UNDERFLOW, input [29:0] A, ACIN, input [3:0] ALUMODE, input [17:0] B, BCIN, input [47:0] C,
          input CARRYCASCIN, CARRYIN, input [2:0] CARRYINSEL,
          input CEA1, CEA2, CEAD, CEALUMODE, CEB1, CEB2, CEC, CECARRYIN, CECTRL, CED, CEINMODE, CEM, CEP, CLK, input [24:0] D,
          input [4:0] INMODE, input MULTSIGNIN, input [6:0] OPMODE, input [47:0] PCIN,
          input RSTA, RSTALLCARRYIN, RSTALUMODE, RSTB, RSTC, RSTCTRL, RSTD, RSTINMODE, RSTM, RSTP);
        SB_LUT4: #(parameter LUT_INIT = 0) (output O, input I0, I1, I2, I3);
        SB_CARRY: (output CO, input I0, I1, CI);
        SB_GB: (input USER_SIGNAL_TO_GLOBAL_BUFFER, output GLOBAL_BUFFER_OUTPUT);
        SB_IO: #(parameter PIN_TYPE = 0) (inout PACKAGE_PIN, input LATCH_INPUT_VALUE, CLOCK_ENABLE, INPUT_CLK, OUTPUT_CLK,
          OUTPUT_ENABLE, D_OUT_0, D_OUT_1, output D_IN_0, D_IN_1)
        """;

    private static readonly Dictionary<string, string> Headers = (
        from entry in Table.Split(';').Concat(Series())
        let parts = entry.Split(':', 2, StringSplitOptions.TrimEntries)
        from name in parts[0].Split(' ')
        select (name, parts[1])
    ).ToDictionary();

    /// <summary>Verilog that declares those of some modules that are such cells.</summary>
    public static string Declare(IEnumerable<string> names) =>
        string.Concat(
            names.Where(Headers.ContainsKey).Select(name => $"(* {Markers.Vendor} *) module {name} {Headers[name]}; endmodule\n")
        );

    /// <summary>The entries of the cells whose ports follow from their names.</summary>
    private static IEnumerable<string> Series()
    {
        for (int inputs = 1; inputs <= 6; inputs++)
        {
            string pins = string.Join(", ", Enumerable.Range(0, inputs).Select(pin => $"I{pin}"));
            yield return $"LUT{inputs}: {Init} (output O, input {pins})";
        }

        foreach (string controls in (string[])["", "E", "SR", "R", "SS", "S", "ESR", "ER", "ESS", "ES"])
        {
            string enable = controls.StartsWith('E') ? "E, " : "";
            string reset = controls is [.., ('R' or 'S') and var pin] ? $"{pin}, " : "";
            yield return $"SB_DFF{controls} SB_DFFN{controls}: (output Q, input C, {enable}{reset}D)";
        }

        foreach (string edges in (string[])["", "NR", "NW", "NRNW"])
        {
            yield return $"""
                SB_RAM40_4K{edges}: (output [15:0] RDATA, input RCLK{(edges.Contains('R') ? "N" : "")}, RCLKE, RE,
                  input [10:0] RADDR, input WCLK{(edges.Contains('W') ? "N" : "")}, WCLKE, WE, input [10:0] WADDR,
                  input [15:0] MASK, WDATA)
                """;
        }
    }
}
