namespace GateSim.Netlists.Cells;

/// <summary>What an HDL attribute, such as <c>ram_style</c> or <c>use_dsp</c>, asks a cell to be built from.</summary>
public enum Resource
{
    /// <summary>Whatever suits its size.</summary>
    Auto,

    /// <summary>LUTs, carry chains and flip-flops.</summary>
    Logic,

    /// <summary>For a memory, LUTs used as RAM.</summary>
    Distributed,

    /// <summary>Block RAM or DSP blocks.</summary>
    Block,
}
