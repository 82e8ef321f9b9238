using System.Globalization;
using System.Numerics;
using CsvHelper;
using CsvHelper.Configuration;

namespace GateSim.Netlists.Simulation;

/// <summary>
/// A stimulus table, read and checked whole before the first cycle. Columns that name outputs are passed over, so a
/// table of results can be played again.
/// </summary>
internal sealed class CsvStimulus : Stimulus
{
    /// <summary>How many rows a title may take above the header.</summary>
    private const int TitleRows = 4;

    private readonly NetId[] inputs;
    private readonly List<bool[]> cycles;

    private CsvStimulus(Netlist netlist, NetId[] inputs, List<bool[]> cycles)
        : base(cycles.Count)
    {
        this.inputs = inputs;
        this.cycles = cycles;
        UndrivenInputs = [.. netlist.Inputs.ExceptBy(inputs.Concat(netlist.ClockInputs), port => port.Signal.Net)];
        DrivenClocks =
        [
            .. from clock in inputs.Index()
            where !netlist.Clocking.HasOneEdge && netlist.ClockInputs.Contains(clock.Item)
            select (netlist.NameOf(clock.Item), cycles.Exists(row => row[clock.Index] != cycles[0][clock.Index])),
        ];
    }

    public static CsvStimulus Read(Netlist netlist, string path)
    {
        Dictionary<string, ImmutableArray<Port>> columns = ColumnsOf(netlist);
        string text = InputFile.ReadText(path);
        char delimiter = ",;\t".MaxBy(candidate => text.AsSpan().Count(candidate));
        int titleRows = Rows(text, delimiter)
            .Take(TitleRows + 1)
            .Index()
            .FirstOrDefault(row => row.Item.Cells.Any(cell => columns.ContainsKey(NameIn(cell))))
            .Index;
        using IEnumerator<(int Line, string[] Cells)> rows = Rows(text, delimiter).Skip(titleRows).GetEnumerator();
        (int headerLine, string[] header) = rows.MoveNext()
            ? rows.Current
            : throw new InputException(path, 1, "the file has no header that names ports.");

        ImmutableArray<Port>[] ports = [.. header.Select(NameIn).Select(PortsOf)];
        HashSet<Port> given = [];
        if (ports.SelectMany(bus => bus).FirstOrDefault(port => !given.Add(port)) is { Name: not null } repeated)
        {
            const string Advice = "Give it in one only, by itself or as a part of its bus.";
            throw Fault(headerLine, $"port {Spelling.Quote(repeated.Name)} has two columns. {Advice}");
        }

        RequireAnswersOfBlackBoxes(netlist, given, path);
        List<bool[]> bits = [];
        List<int> lines = [];
        while (rows.MoveNext())
        {
            (int line, string[] cells) = rows.Current;
            if (cells.Length > header.Length)
            {
                throw Fault(line, $"the row has {cells.Length} values, but the header has {header.Length} columns.");
            }

            lines.Add(line);
            bits.Add([.. ports.SelectMany((bus, column) => bus.IsEmpty ? [] : BitsIn(line, cells, column))]);
        }

        return lines.Count > 0
            ? InCycles(netlist, [.. ports.SelectMany(bus => bus).Select(port => port.Signal.Net)], bits, lines, path)
            : throw Fault(headerLine, "there are no rows below the header. Give one row of input values for each cycle.");

        InputException Fault(int line, string cause) => new(path, line, cause);

        ImmutableArray<Port> PortsOf(string name) =>
            columns.TryGetValue(name, out ImmutableArray<Port> bus) ? bus : throw Fault(headerLine, Unmatched(name));

        string Unmatched(string name) => $"column {Spelling.Quote(name)} matches no port. {Spelling.Advice(name, columns.Keys)}";

        IEnumerable<bool> BitsIn(int line, string[] cells, int column) =>
            BusValue.Parse(cells.ElementAtOrDefault(column) ?? "", ports[column].Length, out BigInteger value) is { } fault
                ? throw Fault(line, $"{Spelling.Quote(header[column])} {fault}.")
                : Enumerable.Range(0, ports[column].Length).Select(bit => !(value >> bit).IsEven);

        // Spreadsheet-safe files put an apostrophe before a name that looks like a formula. Case counts only where it must.
        string NameIn(string cell) =>
            columns.ContainsKey(cell) ? cell
            : cell.StartsWith('\'') ? cell[1..]
            : columns.Keys.Where(name => name.Equals(cell, StringComparison.OrdinalIgnoreCase)).ToArray() is [var only] ? only
            : cell;
    }

    public override void Apply(Simulator simulator, long cycle)
    {
        for (int input = 0; input < inputs.Length; input++)
        {
            simulator.Set(inputs[input], cycles[checked((int)cycle)][input]);
        }
    }

    /// <summary>Holding what a black box drives at 0, as other inputs are, would pass a guess off as its answer.</summary>
    private static void RequireAnswersOfBlackBoxes(Netlist netlist, HashSet<Port> given, string path)
    {
        HashSet<string> driven = [.. netlist.Provenance.Boundary.BlackBoxes.SelectMany(box => box.Drives)];
        bool[] isLive = driven.Count > 0 ? netlist.FindLiveNets() : [];
        IEnumerable<Port> answers = netlist.Inputs.Where(port => driven.Contains(port.Name) && isLive[port.Signal.Index]);
        Port[] unknown = [.. answers.Except(given).Where(port => !netlist.ClockInputs.Contains(port.Signal.Net))];
        if (unknown is not [])
        {
            string buses = Spelling.Names([.. Bus.Group(unknown).Select(bus => bus.Name)]);
            throw InputFile.Fault(path, $"what a black box drives is unknown. Give its module's logic, or a column for {buses}.");
        }
    }

    private static CsvStimulus InCycles(Netlist netlist, NetId[] inputs, List<bool[]> rows, List<int> lines, string path)
    {
        int clock = ClockColumn.ClockOf(netlist) is { } net ? Array.IndexOf(inputs, net) : -1;
        bool[] isActive = clock < 0 ? [] : [.. rows.Select(row => row[clock] != netlist.ClocksOnFallingEdge)];
        if (!isActive.Contains(true) || !isActive.Contains(false))
        {
            return new CsvStimulus(netlist, inputs, rows);
        }

        // Each cycle that is kept begins with the clock at rest.
        foreach (bool[] row in rows)
        {
            row[clock] = netlist.ClocksOnFallingEdge;
        }

        string name = Spelling.Quote(netlist.NameOf(inputs[clock]));
        string doubt =
            $"the column {name} toggles, but not with the other inputs steady across an active edge. "
            + "A row could be a whole cycle, or half of one. Remove that column, and give one row for each cycle.";
        int[] kept = ClockColumn.CycleRows(
            isActive,
            row => rows[row].SequenceEqual(rows[row - 1]),
            row => new(path, lines[row], doubt)
        );
        string warning =
            $"The column {name} toggles, so the {lines.Count:N0} rows are taken as its levels, "
            + $"and make {kept.Length:N0} cycles. Without that column, each row is a cycle.";
        return new CsvStimulus(netlist, inputs, [.. kept.Select(row => rows[row])]) { Warnings = [warning] };
    }

    /// <summary>The inputs that each possible column sets: a bus, one bit, or for an output none.</summary>
    private static Dictionary<string, ImmutableArray<Port>> ColumnsOf(Netlist netlist)
    {
        Dictionary<string, ImmutableArray<Port>> columns = [];
        foreach (ImmutableArray<Port> side in new[] { netlist.Inputs, netlist.Outputs })
        {
            foreach (Bus bus in Bus.Group(side).Concat(side.Select(port => new Bus(port.Name, null, [port]))))
            {
                columns.TryAdd(bus.Name, side == netlist.Inputs ? bus.Bits : []);
            }
        }

        return columns;
    }

    /// <summary>The rows that have something in them, without their empty last cells.</summary>
    private static IEnumerable<(int Line, string[] Cells)> Rows(string text, char delimiter)
    {
        var dialect = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = $"{delimiter}",
            TrimOptions = TrimOptions.Trim,
            BadDataFound = null,
        };
        using var parser = new CsvParser(new StringReader(text), dialect);
        while (parser.Read())
        {
            string[] cells = Array.ConvertAll(parser.Record!, cell => cell.Trim());
            cells = cells[..(Array.FindLastIndex(cells, cell => cell.Length > 0) + 1)];
            if (cells.Length > 0 && !parser.RawRecord.StartsWith("# ", StringComparison.Ordinal))
            {
                yield return (parser.RawRow, cells);
            }
        }
    }
}
