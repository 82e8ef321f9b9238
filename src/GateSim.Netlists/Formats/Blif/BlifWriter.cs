namespace GateSim.Netlists.Formats.Blif;

/// <summary>Writes flat BLIF that ABC, Yosys and VPR all read: nothing but <c>.names</c> and <c>.latch</c>.</summary>
internal sealed class BlifWriter(Netlist netlist, TextWriter writer)
{
    /// <summary>Yosys reads no table of more than twelve inputs, and an XOR's rows double with each.</summary>
    private const int WidestGate = TruthTable.MaxInputs;

    private readonly UniqueNames unique = new(IsLegal, StringComparer.Ordinal);
    private readonly string?[] names = new string?[netlist.NetCount];
    private readonly Dictionary<Signal, string> copies = [];
    private readonly Dictionary<(ulong Table, int Inputs), string> covers = [];

    public void Write()
    {
        foreach (Port input in netlist.Inputs)
        {
            names[input.Signal.Index] = unique.Claim(input.Name);
        }

        string[] outputs = [.. netlist.Outputs.Select(NameOutput)];

        bool[] isLive = netlist.FindLiveNets(withAllRegisters: true);
        NameNets(isLive);

        writer.WriteLine($".model {new UniqueNames(IsLegal, StringComparer.Ordinal).Claim(netlist.Name)}");
        WriteList(".inputs", [.. netlist.Inputs.Select(port => names[port.Signal.Index]!)]);
        WriteList(".outputs", outputs);
        foreach (NetId gate in netlist.Nets.Where(net => isLive[net.Index]))
        {
            WriteGate(gate);
        }

        foreach (Register register in netlist.Registers)
        {
            string control = ControlOf(register);
            string next = WriteNextState(register);
            writer.WriteLine($".latch {next} {names[register.Output.Index]}{control} {(register.InitialValue ? 1 : 0)}");
        }

        IEnumerable<(Port Port, string Name)> named = netlist.Outputs.Zip(outputs);
        foreach ((Port port, string name) in named.Where(output => output.Name != names[output.Port.Signal.Index]))
        {
            WriteCopy(port.Signal, name);
        }

        writer.WriteLine(".end");
    }

    private static bool IsLegal(char c) => !char.IsWhiteSpace(c) && !char.IsControl(c) && c is not ('#' or '\\');

    /// <summary>The type and the clock of a register, as its <c>.latch</c> line gives them.</summary>
    private string ControlOf(Register register) =>
        netlist.ClockOf(register) switch
        {
            { } gate when register.IsLatch => $" {(gate.IsInverted ? "al" : "ah")} {NetFor(gate.Plain)}",
            { } clock => $" {(clock.IsInverted ? "fe" : "re")} {NetFor(clock.Plain)}",
            null => netlist.ClocksOnFallingEdge ? " fe NIL" : "",
        };

    /// <summary>An output is a net's name in BLIF. It goes to the net itself, unless that has a name that must stay.</summary>
    private string NameOutput(Port port)
    {
        NetId net = port.Signal.Net;
        bool isPlain = !port.Signal.IsInverted && !port.Signal.IsConstant;
        if (isPlain && netlist.KindOf(net) == NetKind.Input && netlist.NameOf(net) == port.Name)
        {
            return names[net.Index]!;
        }

        string name = unique.Claim(port.Name);
        if (isPlain && (netlist.IsLogic(net) || netlist.NameOf(net) == port.Name))
        {
            names[net.Index] ??= name;
        }

        return name;
    }

    /// <summary>Registers and kept nets choose first. A gate that only a kept net reads shares its name.</summary>
    private void NameNets(bool[] isLive)
    {
        int[] readers = netlist.CountReaders();
        foreach (NetId net in netlist.Nets.Skip(1).Where(net => isLive[net.Index]).OrderBy(netlist.IsLogic))
        {
            names[net.Index] ??= unique.Claim(netlist.NameOf(net));
            bool isKept = netlist.KindOf(net) == NetKind.Keep;
            if (
                isKept
                && netlist.FaninsOf(net) is [{ IsInverted: false } driver]
                && netlist.IsLogic(driver.Net)
                && readers[driver.Index] == 1
            )
            {
                names[driver.Index] = names[net.Index];
            }
        }
    }

    private void WriteGate(NetId net)
    {
        Signal[] fanins = netlist.FaninsOf(net).ToArray();
        string name = names[net.Index]!;
        if (netlist.KindOf(net) == NetKind.Keep)
        {
            writer.WriteLine($"{BlifNotes.Keep} {name}");
            if (names[fanins[0].Index] != name)
            {
                WriteCopy(fanins[0], name);
            }
        }
        else if (netlist.IsLogic(net))
        {
            List<(string Net, bool IsInverted)> terms = [.. fanins.Select(fanin => (names[fanin.Index]!, fanin.IsInverted))];
            int first = 0;
            for (; terms.Count - first > WidestGate; first += WidestGate)
            {
                terms.Add((unique.Claim($"{name}_part"), false));
                WritePart(terms.GetRange(first, WidestGate), terms[^1].Net);
            }

            WritePart(terms[first..], name);
        }

        void WritePart(List<(string Net, bool IsInverted)> part, string output)
        {
            ulong[] pins = [.. part.Select((term, pin) => TruthTable.InvertIf(TruthTable.Variable(pin), term.IsInverted))];
            WriteTable([.. part.Select(term => term.Net)], output, netlist.Evaluate(net, pins));
        }
    }

    private string WriteNextState(Register register)
    {
        bool hasEnable = register.Enable != Signal.True;
        bool hasReset = register.Reset != Signal.False;
        if (!register.HasControls)
        {
            return NetFor(register.Data);
        }

        Signal?[] pins = [register.Data, hasEnable ? register.Enable : null, hasReset ? register.Reset : null];
        Signal[] read = [.. pins.Append(hasEnable ? new Signal(register.Output) : null).OfType<Signal>()];

        // Not every tool takes a table that reads one net twice.
        var inputs = new string[read.Length];
        for (int pin = read.Length - 1; pin >= 0; pin--)
        {
            string net = NetFor(read[pin]);
            inputs[pin] = inputs.Contains(net) ? WriteCopy(read[pin], unique.Claim(net)) : net;
        }

        string next = unique.Claim($"{names[register.Output.Index]}_next");
        writer.WriteLine($"{BlifNotes.Pins}{(hasEnable ? " enable" : "")}{(hasReset ? " reset" : "")}");
        ControlPins controls = (hasEnable ? ControlPins.Enable : 0) | (hasReset ? ControlPins.Reset : 0);
        WriteTable(inputs, next, BlifNotes.ControlTable(controls, register.ResetValue));
        return next;
    }

    /// <summary>A net that carries the signal, written now if it is a constant or a complement that has none yet.</summary>
    private string NetFor(Signal signal)
    {
        string? net = signal.IsInverted || signal.IsConstant ? copies.GetValueOrDefault(signal) : names[signal.Index];
        if (net is null)
        {
            net = WriteCopy(signal, unique.Claim(signal.IsConstant ? $"constant_{signal}" : $"{names[signal.Index]}_not"));
            copies[signal] = net;
        }

        return net;
    }

    private string WriteCopy(Signal signal, string name)
    {
        ulong table = TruthTable.InvertIf(signal.IsConstant ? 0 : TruthTable.Variable(0), signal.IsInverted);
        WriteTable(signal.IsConstant ? [] : [names[signal.Index]!], name, table);
        return name;
    }

    private void WriteTable(string[] inputs, string output, ulong table)
    {
        writer.WriteLine(string.Join(' ', [".names", .. inputs, output]));
        if (!covers.TryGetValue((table, inputs.Length), out string? rows))
        {
            rows = string.Concat(SumOfProducts.Of(table, inputs.Length).Select(cube => $"{cube} 1".TrimStart() + writer.NewLine));
            covers[(table, inputs.Length)] = rows;
        }

        writer.Write(rows);
    }

    private void WriteList(string command, string[] nets)
    {
        const int NetsPerLine = 8;
        if (nets.Length > 0)
        {
            IEnumerable<string> lines = nets.Chunk(NetsPerLine).Select(line => string.Join(' ', line));
            writer.WriteLine($"{command} {string.Join(" \\\n  ", lines)}");
        }
    }
}
