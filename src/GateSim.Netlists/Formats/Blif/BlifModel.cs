namespace GateSim.Netlists.Formats.Blif;

/// <summary>One <c>.model</c> as it is written. Its nets are numbered in order of first mention.</summary>
internal sealed class BlifModel(string name, int line)
{
    private readonly Dictionary<string, int> numbers = [];

    public string Name => name;

    public int Line => line;

    /// <summary>Each net's name, and the line that first mentions it.</summary>
    public List<(string Name, int Line)> Nets { get; } = [];

    public OrderedDictionary<string, int> Inputs { get; } = [];

    public OrderedDictionary<string, int> Outputs { get; } = [];

    public List<BlifStatement> Statements { get; } = [];

    /// <summary>The nets that a structured comment marks as kept.</summary>
    public List<string> Kept { get; } = [];

    public bool IsBlackBox { get; set; }

    /// <summary>Whether the file ends before this model's <c>.end</c>.</summary>
    public bool IsUnended { get; set; }

    public bool HasDontCares { get; set; }

    public int? Find(string net) => numbers.TryGetValue(net, out int number) ? number : null;

    public int Mention(ReadOnlySpan<char> net, int atLine)
    {
        if (!numbers.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(net, out int number))
        {
            number = Nets.Count;
            Nets.Add((net.ToString(), atLine));
            numbers[Nets[^1].Name] = number;
        }

        return number;
    }
}

/// <summary>A statement of a model, with the nets that it connects.</summary>
internal abstract record BlifStatement(int Line, int[] Nets);

/// <summary>A <c>.names</c>.</summary>
/// <param name="Line">Where it starts.</param>
/// <param name="Nets">Its inputs, and last its output.</param>
/// <param name="Table">The function, if it has at most six inputs.</param>
/// <param name="Cubes">Otherwise, the rows of its cover.</param>
/// <param name="IsOffSet">Whether those rows say where it is 0.</param>
/// <param name="Pins">The flip-flop pins that a structured comment says it stands for.</param>
internal sealed record BlifCover(
    int Line,
    int[] Nets,
    ulong Table,
    string[]? Cubes = null,
    bool IsOffSet = false,
    ControlPins Pins = ControlPins.None
) : BlifStatement(Line, Nets);

/// <summary>A <c>.latch</c>: its data, its output and, if it names one, its clock.</summary>
internal sealed record BlifLatch(int Line, int[] Nets, FlipFlopCell Kind, bool? InitialValue, bool? UnnamedClockFalls)
    : BlifStatement(Line, Nets);

/// <summary>A <c>.subckt</c>, with the name of the pin that each net is on.</summary>
internal sealed record BlifInstance(int Line, int[] Nets, string Cell, string[] Pins, string? Name = null)
    : BlifStatement(Line, Nets);

[Flags]
internal enum ControlPins
{
    None = 0,
    Enable = 1,
    Reset = 2,
}
