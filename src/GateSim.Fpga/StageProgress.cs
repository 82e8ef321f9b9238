namespace GateSim.Fpga;

/// <summary>The stages of an estimate, in order.</summary>
public enum Stage
{
    /// <summary>Gates to LUTs.</summary>
    Map,

    /// <summary>LUTs and flip-flops to CLBs.</summary>
    Pack,

    /// <summary>CLBs to tiles.</summary>
    Place,

    /// <summary>Nets to wires.</summary>
    Route,

    /// <summary>Static timing over the routed delays.</summary>
    Time,

    /// <summary>Routing again and again, to find the narrowest channel that works.</summary>
    NarrowChannels,
}

/// <summary>How far an estimate has come.</summary>
/// <param name="Stage">The stage at work.</param>
/// <param name="Fraction">Its share that is done, from 0 to 1. For routing this is a guess.</param>
public readonly record struct StageProgress(Stage Stage, double Fraction);
