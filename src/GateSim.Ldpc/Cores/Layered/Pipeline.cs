namespace GateSim.Ldpc.Cores.Layered;

/// <summary>
/// The stages of the layered core. A step of the program is in stage 0 as it leaves the ROM, and each stage is named after what
/// its registers hold. Up to <see cref="Summary"/> they count from a read. The later ones count from the last read of a group,
/// for the first write of that group; its other writes follow one a cycle.
/// </summary>
/// <param name="PosteriorLatency">The cycles that the posterior memory takes.</param>
/// <param name="ShifterStages">The cycles that each shifter takes.</param>
/// <param name="CorrectionStages">The cycles that a correction takes beyond its magnitude's own.</param>
internal sealed record Pipeline(int PosteriorLatency, int ShifterStages, int CorrectionStages)
{
    /// <summary>The cycles from the program counter to stage 0.</summary>
    public const int ProgramLatency = 2;

    /// <summary>Each bank has the address to read.</summary>
    public const int Address = 2;

    /// <summary>The banks give their words.</summary>
    public int Data => Address + PosteriorLatency;

    /// <summary>Each lane has its variable's posterior, and its check's old reply.</summary>
    public int Posterior => Data + ShifterStages;

    /// <summary>Each lane has their difference, the message to the check.</summary>
    public int Message => Posterior + 1;

    public int Magnitude => Message + 1 + CorrectionStages;

    /// <summary>The summary of the check includes that message.</summary>
    public int Summary => Magnitude + 1;

    /// <summary>The finished summary is held, and a message is back from the queue.</summary>
    public int Held => Summary + 1;

    public int Reply => Held + 1;

    /// <summary>The new posterior.</summary>
    public int Sum => Reply + 1;

    /// <summary>Each bank has the word to write.</summary>
    public int Write => Sum + ShifterStages;

    /// <summary>The steps from a group's last read to the first that may read what the group writes first.</summary>
    public int ReadAfterWrite => Write + 1 - Address;

    /// <summary>The steps from a group's last read to the first whose message may take a place that the group empties.</summary>
    public int ReuseAfterRead => Summary + 1 - Message;
}
