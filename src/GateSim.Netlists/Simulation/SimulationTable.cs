using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace GateSim.Netlists.Simulation;

/// <summary>Writes a simulation's results as CSV. A name that a spreadsheet would run gets an apostrophe before it.</summary>
/// <remarks>A table is of the first lane, with a column for each port but the clocks that tick by themselves.</remarks>
internal sealed class SimulationTable(Simulator simulator, TextWriter writer, Radix radix = Radix.Auto) : IDisposable
{
    private static readonly CsvConfiguration Dialect = new(CultureInfo.InvariantCulture)
    {
        NewLine = "\n",
        InjectionOptions = InjectionOptions.Escape,
    };

    private readonly CsvWriter csv = new(writer, Dialect, leaveOpen: true);

    /// <summary>Null until the header is written: which clocks a stimulus drives is known only once it is applied.</summary>
    private Bus[]? columns;

    /// <summary>Writes every net's name and its toggles so far.</summary>
    public static void WriteToggles(Simulator simulator, TextWriter writer)
    {
        using var csv = new CsvWriter(writer, Dialect, leaveOpen: true);
        WriteRow(csv, ["net", "toggles"]);
        foreach (NetId net in simulator.Netlist.Nets.Skip(1).Where(net => !simulator.Ticks(net)))
        {
            WriteRow(csv, [simulator.Netlist.NameOf(net), simulator.TogglesOf(net).ToString(CultureInfo.InvariantCulture)]);
        }
    }

    /// <summary>Adds the present cycle. Call it once the inputs are set, before <see cref="Simulator.Step"/>.</summary>
    public void Sample()
    {
        columns ??= WriteHeader();
        WriteRow(csv, columns.Select(bus => BusValue.Format(simulator, bus, radix)));
    }

    /// <summary>Flushes the table, and leaves the writer open.</summary>
    public void Dispose()
    {
        columns ??= WriteHeader();
        csv.Dispose();
    }

    private static void WriteRow(CsvWriter csv, IEnumerable<string> cells)
    {
        foreach (string cell in cells)
        {
            csv.WriteField(cell);
        }

        csv.NextRecord();
    }

    private Bus[] WriteHeader()
    {
        Netlist netlist = simulator.Netlist;
        IEnumerable<Port> driven = netlist.Inputs.Where(port => !simulator.Ticks(port.Signal.Net));
        Bus[] buses = [.. Bus.Group(driven), .. Bus.Group(netlist.Outputs.Except(netlist.Inputs))];
        WriteRow(csv, buses.Select(bus => bus.Name));
        return buses;
    }
}
