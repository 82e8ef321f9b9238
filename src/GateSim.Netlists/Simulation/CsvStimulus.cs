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
    private readonly List<bool> bits;

    private CsvStimulus(Netlist netlist, NetId[] inputs, List<bool> bits, long cycles)
        : base(cycles)
    {
        this.inputs = inputs;
        this.bits = bits;
        HashSet<NetId> driven = [.. inputs];
        UndrivenInputs =
        [
            .. netlist.Inputs.Where(port => !driven.Contains(port.Signal.Net) && !netlist.ClockInputs.Contains(port.Signal.Net)),
        ];
        DrivenClocks =
        [
            .. inputs
                .Index()
                .Where(input => !netlist.Clocking.HasOneEdge && netlist.ClockInputs.Contains(input.Item))
                .Select(clock =>
                    (
                        netlist.NameOf(clock.Item),
                        Enumerable
                            .Range(0, (int)cycles)
                            .Any(cycle => bits[(cycle * inputs.Length) + clock.Index] != bits[clock.Index])
                    )
                ),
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

        ImmutableArray<Port>[] ports =
        [
            .. header
                .Select(NameIn)
                .Select(name =>
                    columns.TryGetValue(name, out ImmutableArray<Port> bus)
                        ? bus
                        : throw new InputException(
                            path,
                            headerLine,
                            $"column {Spelling.Quote(name)} matches no port. {Spelling.Advice(name, columns.Keys)}"
                        )
                ),
        ];
        HashSet<Port> given = [];
        if (ports.SelectMany(bus => bus).FirstOrDefault(port => !given.Add(port)) is { Name: not null } repeated)
        {
            throw new InputException(
                path,
                headerLine,
                $"port {Spelling.Quote(repeated.Name)} has two columns. Give it in one only, by itself or as a part of its bus."
            );
        }

        RequireAnswersOfBlackBoxes(netlist, given, path);
        List<bool> bits = [];
        List<int> lines = [];
        while (rows.MoveNext())
        {
            (int line, string[] cells) = rows.Current;
            lines.Add(line);
            if (cells.Length > header.Length)
            {
                throw new InputException(
                    path,
                    line,
                    $"the row has {cells.Length} values, but the header has {header.Length} columns."
                );
            }

            foreach ((int column, ImmutableArray<Port> bus) in ports.Index().Where(column => !column.Item.IsEmpty))
            {
                bits.AddRange(
                    BusValue.Parse(cells.ElementAtOrDefault(column) ?? "", bus.Length, out BigInteger value) is { } fault
                        ? throw new InputException(path, line, $"{Spelling.Quote(header[column])} {fault}.")
                        : Enumerable.Range(0, bus.Length).Select(bit => !(value >> bit).IsEven)
                );
            }
        }

        return lines.Count > 0
            ? InCycles(netlist, [.. ports.SelectMany(bus => bus).Select(port => port.Signal.Net)], bits, lines, path)
            : throw new InputException(
                path,
                headerLine,
                "there are no rows below the header. Give one row of input values for each cycle."
            );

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
            simulator.Set(inputs[input], bits[checked((int)(cycle * inputs.Length)) + input]);
        }
    }

    /// <summary>Holding what a black box drives at 0, as other inputs are, would pass a guess off as its answer.</summary>
    private static void RequireAnswersOfBlackBoxes(Netlist netlist, HashSet<Port> given, string path)
    {
        HashSet<string> driven = [.. netlist.Provenance.Boundary.BlackBoxes.SelectMany(box => box.Drives)];
        bool[] isLive = driven.Count > 0 ? netlist.FindLiveNets() : [];
        Port[] unknown =
        [
            .. netlist.Inputs.Where(port =>
                driven.Contains(port.Name)
                && isLive[port.Signal.Index]
                && !given.Contains(port)
                && !netlist.ClockInputs.Contains(port.Signal.Net)
            ),
        ];
        if (unknown is not [])
        {
            throw new InputException(
                path,
                null,
                "what a black box drives is unknown. Give its module's logic, "
                    + $"or a column for {Spelling.Names([.. Bus.Group(unknown).Select(bus => bus.Name)])}."
            );
        }
    }

    private static CsvStimulus InCycles(Netlist netlist, NetId[] inputs, List<bool> bits, List<int> lines, string path)
    {
        int width = inputs.Length;
        int clock = ClockColumn.ClockOf(netlist) is { } net ? Array.IndexOf(inputs, net) : -1;
        bool[] isActive =
            clock < 0 ? [] : [.. lines.Select((_, row) => bits[(row * width) + clock] != netlist.ClocksOnFallingEdge)];
        if (!isActive.Contains(true) || !isActive.Contains(false))
        {
            return new CsvStimulus(netlist, inputs, bits, lines.Count);
        }

        string name = Spelling.Quote(netlist.NameOf(inputs[clock]));
        int[] kept = ClockColumn.CycleRows(
            isActive,
            row =>
                Enumerable
                    .Range(0, width)
                    .All(input => input == clock || bits[(row * width) + input] == bits[((row - 1) * width) + input]),
            row => new InputException(
                path,
                lines[row],
                $"the column {name} toggles, but not with the other inputs steady across an active edge. "
                    + "A row could be a whole cycle, or half of one. "
                    + "Remove that column, and give one row for each cycle."
            )
        );
        List<bool> cycles =
        [
            .. kept.SelectMany(row =>
                bits.GetRange(row * width, width).Select((bit, input) => input == clock ? netlist.ClocksOnFallingEdge : bit)
            ),
        ];
        return new CsvStimulus(netlist, inputs, cycles, kept.Length)
        {
            Warnings =
            [
                $"The column {name} toggles, so the {lines.Count:N0} rows are taken as its levels, "
                    + $"and make {kept.Length:N0} cycles. Without that column, each row is a cycle.",
            ],
        };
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
