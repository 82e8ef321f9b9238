using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace GateSim.Netlists.Simulation;

/// <summary>Writes a simulation's results as CSV. A name that a spreadsheet would run gets an apostrophe before it.</summary>
internal sealed class SimulationTable : IDisposable
{
    private readonly Simulator simulator;
    private readonly CsvWriter csv;
    private readonly Lazy<Bus[]> columns;
    private readonly Radix radix;

    /// <summary>Starts a table of the first lane, with a column for each port but the clocks that tick by themselves.</summary>
    public SimulationTable(Simulator simulator, TextWriter writer, Radix radix = Radix.Auto)
    {
        this.simulator = simulator;
        this.radix = radix;
        csv = Open(writer);

        // Which clocks the stimulus drives is known only once it has been applied.
        columns = new Lazy<Bus[]>(() =>
        {
            Netlist netlist = simulator.Netlist;
            Bus[] buses =
            [
                .. Bus.Group(netlist.Inputs.Where(port => !simulator.Ticks(port.Signal.Net))),
                .. Bus.Group(netlist.Outputs.Except(netlist.Inputs)),
            ];
            WriteRow(csv, buses.Select(bus => bus.Name));
            return buses;
        });
    }

    /// <summary>Writes every net's name and its toggles so far.</summary>
    public static void WriteToggles(Simulator simulator, TextWriter writer)
    {
        using CsvWriter csv = Open(writer);
        WriteRow(csv, ["net", "toggles"]);
        foreach (NetId net in simulator.Netlist.Nets.Skip(1).Where(net => !simulator.Ticks(net)))
        {
            WriteRow(csv, [simulator.Netlist.NameOf(net), simulator.TogglesOf(net).ToString(CultureInfo.InvariantCulture)]);
        }
    }

    /// <summary>Adds the present cycle. Call it once the inputs are set, before <see cref="Simulator.Step"/>.</summary>
    public void Sample() => WriteRow(csv, columns.Value.Select(bus => BusValue.Format(simulator, bus, radix)));

    /// <summary>Flushes the table, and leaves the writer open.</summary>
    public void Dispose()
    {
        _ = columns.Value;
        csv.Dispose();
    }

    private static CsvWriter Open(TextWriter writer) =>
        new(
            writer,
            new CsvConfiguration(CultureInfo.InvariantCulture) { NewLine = "\n", InjectionOptions = InjectionOptions.Escape },
            leaveOpen: true
        );

    private static void WriteRow(CsvWriter csv, IEnumerable<string> cells)
    {
        foreach (string cell in cells)
        {
            csv.WriteField(cell);
        }

        csv.NextRecord();
    }
}
