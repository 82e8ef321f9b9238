using GateSim.Netlists.Rtl;

namespace GateSim.Ldpc.Cores;

/// <summary>One way to build a core. Its cycles are those of streams that never stall.</summary>
internal interface ICoreArchitecture
{
    Module Top { get; }

    StreamFormat Format { get; }

    /// <summary>From the cycle that takes a frame's last beat, in an empty core, to that of its result's first.</summary>
    long LatencyCycles(int code, int iterations);

    /// <summary>From one frame to the next, in a long run of them.</summary>
    long FrameCycles(int code, int iterations);
}
