namespace GateSim.Cli;

internal enum ExitCode
{
    Good = 0,

    /// <summary>The work is done and the output complete, but the verdict is bad.</summary>
    BadVerdict = 1,
    BadInput = 2,
    Undecided = 3,

    /// <summary>A defect of GateSim. The number is EX_SOFTWARE of sysexits.h.</summary>
    InternalError = 70,
    Interrupted = 130,
}
