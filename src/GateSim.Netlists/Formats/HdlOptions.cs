namespace GateSim.Netlists.Formats;

/// <summary>How to elaborate Verilog, SystemVerilog or VHDL.</summary>
public sealed record HdlOptions
{
    /// <summary>The top module or entity. Null takes the only one that no other uses.</summary>
    public string? Top { get; init; }

    /// <summary>Values for its parameters or generics: numbers, <c>true</c> and <c>false</c>, or text.</summary>
    public ImmutableArray<KeyValuePair<string, string>> Parameters { get; init; } = [];

    /// <summary>Verilog macros, and their text.</summary>
    public ImmutableArray<KeyValuePair<string, string>> Defines { get; init; } = [];

    /// <summary>Where to look for included files, after the folders of the sources.</summary>
    public ImmutableArray<string> IncludeFolders { get; init; } = [];

    /// <summary>How long each run of Yosys or GHDL may take. A loop that never ends would otherwise run for ever.</summary>
    public TimeSpan TimeLimit { get; init; } = TimeSpan.FromMinutes(10);

    /// <summary>The bytes that each run of Yosys or GHDL may take. The default suits a few hundred thousand LUTs.</summary>
    public long MemoryLimit { get; init; } = 4L << 30;

    /// <summary>Whether to run the source in a simulator beside the netlist, and to refuse a netlist that differs.</summary>
    public bool ChecksSource { get; init; } = true;

    /// <summary>The file of Yosys to run. Null leaves that to the environment.</summary>
    internal string? Yosys { get; init; }

    internal Allowance Allowance =>
        new(TimeLimit, MemoryLimit, $"Look for a loop that never ends or an enormous array, {Advice}");

    private static string Advice => $"or allow more with {OptionName.HdlTimeout} or {OptionName.HdlMemory}.";
}
