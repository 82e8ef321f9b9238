using System.Text.RegularExpressions;

namespace GateSim.Netlists.Formats.Elaboration.Checking;

/// <summary>
/// Rows of inputs for a design of which nothing is known but its ports. From one row to the next either a clock changes or the
/// data do, so that no edge races with them.
/// </summary>
internal sealed partial class RandomInputs(Netlist netlist, ulong seed)
{
    /// <summary>Enough cycles for a reset to pass through a synchroniser.</summary>
    private const int ResetRows = 15;

    /// <summary>A control input keeps its habit for so many rows, so that a design is both kept busy and left alone.</summary>
    private const int RowsOfHabit = 48;

    private const double ChanceOfReset = 0.02;

    private static readonly double[] Habits = [0.05, 0.5, 0.5, 0.9, 0.95];

    private readonly SeededRandom random = new(seed);
    private readonly DeclaredPort[] ports =
    [
        .. netlist.Provenance.Boundary.Ports.Where(port => port.Direction == Direction.Input),
    ];
    private readonly HashSet<string> clocks =
    [
        .. netlist.ClockInputs.Select(netlist.NameOf).Intersect(SourceBench.BitsOf(netlist.Provenance.Boundary, inputs: true)),
    ];
    private readonly Dictionary<string, bool> levels = [];
    private readonly Dictionary<string, double> habits = [];

    /// <summary>A cycle takes three rows. The clocks start at 0.</summary>
    public string[] Rows(int count)
    {
        string[] ticking = [.. clocks];
        string[] bits = [.. ports.SelectMany(port => port.Bits.Reverse())];
        var rows = new string[count];
        for (int row = 0; row < count; row++)
        {
            // A row without an edge, now and then, turns the clock's level at which the data change.
            if (row % 3 == 0 || ticking is [] || (row > RowsOfHabit && row % (RowsOfHabit + 1) == 0))
            {
                foreach (DeclaredPort port in ports)
                {
                    Draw(port, row);
                }
            }
            else
            {
                string clock = ticking[random.Next(ticking.Length)];
                levels[clock] = !levels.GetValueOrDefault(clock);
            }

            rows[row] = string.Concat(bits.Select(bit => levels.GetValueOrDefault(bit) ? '1' : '0'));
        }

        return rows;
    }

    private void Draw(DeclaredPort port, int row)
    {
        Func<int, bool> valueOf = port.Bits is [_] ? Control(port.Name, row) : Word(port);
        foreach ((int index, string bit) in port.Bits.Index().Where(bit => !clocks.Contains(bit.Item)))
        {
            levels[bit] = valueOf(index);
        }
    }

    private Func<int, bool> Control(string name, int row)
    {
        if (row % RowsOfHabit == 0)
        {
            habits[name] = Habits[random.Next(Habits.Length)];
        }

        bool resets = row > 2 && (row < ResetRows * Math.Max(1, clocks.Count) || random.NextDouble() < ChanceOfReset);
        bool level = Reset().IsMatch(name) ? resets != ActiveLow().IsMatch(name) : random.NextDouble() < habits[name];
        return _ => level;
    }

    /// <summary>Faults of signs and widths show at the ends of a range, and memories only where an address comes again.</summary>
    private Func<int, bool> Word(DeclaredPort port)
    {
        int one = random.Next(port.Bits.Length);
        return random.Next(12) switch
        {
            0 => _ => false,
            1 => _ => true,
            2 => bit => bit == port.Bits.Length - 1,
            3 => bit => bit == one,
            4 or 5 => bit => levels.GetValueOrDefault(port.Bits[bit]),
            6 or 7 => bit => bit < 3 && random.Next(2) == 0,
            _ => _ => random.Next(2) == 0,
        };
    }

    [GeneratedRegex("(?<!fi|bu|wo)rst|reset", RegexOptions.IgnoreCase)]
    private static partial Regex Reset();

    [GeneratedRegex("(rst|reset)_?[nbl](i|_.*)?$|(^|_)n_?(rst|reset)|_n$", RegexOptions.IgnoreCase)]
    private static partial Regex ActiveLow();
}
