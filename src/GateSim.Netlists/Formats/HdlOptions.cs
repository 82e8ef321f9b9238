namespace GateSim.Netlists.Formats;

/// <summary>How to elaborate Verilog, SystemVerilog or VHDL.</summary>
public sealed record HdlOptions
{
    /// <summary>The top module or entity. Null takes the only one that no other uses.</summary>
    public string? Top { get; init; }

    /// <summary>Values for its parameters or generics. In Verilog, a value that is not a number is a string.</summary>
    public ImmutableArray<KeyValuePair<string, string>> Parameters { get; init; } = [];

    /// <summary>Verilog macros, and their text.</summary>
    public ImmutableArray<KeyValuePair<string, string>> Defines { get; init; } = [];

    /// <summary>Where to look for included files, after the folders of the sources.</summary>
    public ImmutableArray<string> IncludeFolders { get; init; } = [];

    /// <summary>How long Yosys or GHDL may take. A generate loop that never ends would otherwise run until memory does.</summary>
    public TimeSpan TimeLimit { get; init; } = TimeSpan.FromMinutes(30);
}
