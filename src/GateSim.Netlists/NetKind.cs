namespace GateSim.Netlists;

/// <summary>What drives a net.</summary>
public enum NetKind
{
    /// <summary>The constant 0. It is net 0 of every netlist, and no other.</summary>
    Constant,

    /// <summary>An input port.</summary>
    Input,

    /// <summary>A flip-flop's or a latch's output.</summary>
    Register,

    /// <summary>The AND of two or more fanins, any of which may be inverted.</summary>
    And,

    /// <summary>The parity of two or more fanins, none of them inverted.</summary>
    Xor,

    /// <summary>A truth table over one to six fanins, none of them inverted.</summary>
    Lut,

    /// <summary>A copy of its one fanin that no optimisation looks through or removes. It costs no logic.</summary>
    Keep,

    /// <summary>An output pin of a cell. Its fanins are the inputs that it follows without a clock edge.</summary>
    Cell,
}
