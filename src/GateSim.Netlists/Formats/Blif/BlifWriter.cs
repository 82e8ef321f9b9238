namespace GateSim.Netlists.Formats.Blif;

/// <summary>Writes flat BLIF that ABC, Yosys and VPR all read: nothing but <c>.names</c> and <c>.latch</c>.</summary>
internal sealed class BlifWriter(Netlist netlist, TextWriter writer)
{
    /// <summary>Yosys reads no table of more than twelve inputs, and an XOR's rows double with each.</summary>
    private const int WidestGate = TruthTable.MaxInputs;

    private readonly UniqueNames unique = new(IsLegal, StringComparer.Ordinal);
    private readonly string?[] names = new string?[netlist.NetCount];
    private readonly Dictionary<Signal, string> copies = [];
    private readonly Dictionary<(ulong Table, int Inputs), string[]> covers = [];

    public void Write()
    {
        string[] inputs = [.. netlist.Inputs.Select(port => names[port.Signal.Index] = unique.Claim(port.Name))];
        string[] outputs = [.. netlist.Outputs.Select(NameOutput)];

        bool[] isLive = netlist.FindLiveNets(withAllRegisters: true);
        NameNets(isLive);

        writer.WriteLine($".model {new UniqueNames(IsLegal, StringComparer.Ordinal).Claim(netlist.Name)}");
        WriteList(".inputs", inputs);
        WriteList(".outputs", outputs);
        foreach (NetId gate in netlist.Nets.Where(net => isLive[net.Index]))
        {
            WriteGate(gate);
        }

        foreach (Register register in netlist.Registers)
        {
            string control =
                netlist.ClockOf(register) is { } clock
                    ? $" {(register.IsLatch ? (clock.IsInverted ? "al" : "ah") : clock.IsInverted ? "fe" : "re")} "
                        + $"{NetFor(clock.Plain)}"
                : netlist.ClocksOnFallingEdge ? " fe NIL"
                : "";
            writer.WriteLine(
                $".latch {WriteNextState(register)} {names[register.Output.Index]}{control} {(register.InitialValue ? 1 : 0)}"
            );
        }

        foreach (
            (Port port, string name) in netlist
                .Outputs.Zip(outputs)
                .Where(output => output.Second != names[output.First.Signal.Index])
        )
        {
            WriteCopy(port.Signal, name);
        }

        writer.WriteLine(".end");
    }

    private static bool IsLegal(char c) => !char.IsWhiteSpace(c) && !char.IsControl(c) && c is not ('#' or '\\');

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

    /// <summary>
    /// Registers and kept nets choose first. A gate that only a kept net reads takes its name, which saves a buffer.
    /// </summary>
    private void NameNets(bool[] isLive)
    {
        int[] readers = netlist.CountReaders();
        foreach (NetId net in netlist.Nets.Skip(1).Where(net => isLive[net.Index]).OrderBy(netlist.IsLogic))
        {
            names[net.Index] ??= unique.Claim(netlist.NameOf(net));
            if (
                netlist.KindOf(net) == NetKind.Keep
                && netlist.FaninsOf(net)[0] is { IsInverted: false } driver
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
            var terms = new Queue<(string Net, bool IsInverted)>(fanins.Select(fanin => (names[fanin.Index]!, fanin.IsInverted)));
            for (bool isLast = false; !isLast; )
            {
                isLast = terms.Count <= WidestGate;
                (string Net, bool IsInverted)[] group =
                [
                    .. Enumerable.Range(0, Math.Min(terms.Count, WidestGate)).Select(_ => terms.Dequeue()),
                ];
                string output = isLast ? name : unique.Claim($"{name}_part");
                ulong table = netlist.Evaluate(
                    net,
                    [.. group.Select((term, pin) => TruthTable.InvertIf(TruthTable.Variable(pin), term.IsInverted))]
                );
                WriteTable([.. group.Select(term => term.Net)], output, table);
                terms.Enqueue((output, false));
            }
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

        List<Signal> pins = [register.Data];
        pins.AddRange(hasEnable ? [register.Enable] : []);
        pins.AddRange(hasReset ? [register.Reset] : []);
        pins.AddRange(hasEnable ? [new Signal(register.Output)] : []);

        // Not every tool takes a table that reads one net twice.
        HashSet<string> used = [];
        string[] inputs =
        [
            .. pins.AsEnumerable()
                .Reverse()
                .Select(pin => used.Add(NetFor(pin)) ? NetFor(pin) : WriteCopy(pin, unique.Claim(NetFor(pin))))
                .Reverse(),
        ];
        string next = unique.Claim($"{names[register.Output.Index]}_next");
        writer.WriteLine($"{BlifNotes.Pins}{(hasEnable ? " enable" : "")}{(hasReset ? " reset" : "")}");
        WriteTable(
            inputs,
            next,
            BlifNotes.ControlTable((hasEnable ? ControlPins.Enable : 0) | (hasReset ? ControlPins.Reset : 0), register.ResetValue)
        );
        return next;
    }

    /// <summary>A net that carries the signal, written now if it is a constant or a complement that has none yet.</summary>
    private string NetFor(Signal signal) =>
        !signal.IsInverted && !signal.IsConstant
            ? names[signal.Index]!
            : copies.GetValueOrDefault(signal)
                ?? (
                    copies[signal] = WriteCopy(
                        signal,
                        unique.Claim(signal.IsConstant ? $"constant_{signal}" : $"{names[signal.Index]}_not")
                    )
                );

    private string WriteCopy(Signal signal, string name)
    {
        WriteTable(
            signal.IsConstant ? [] : [names[signal.Index]!],
            name,
            TruthTable.InvertIf(signal.IsConstant ? 0 : TruthTable.Variable(0), signal.IsInverted)
        );
        return name;
    }

    private void WriteTable(string[] inputs, string output, ulong table)
    {
        writer.WriteLine(string.Join(' ', [".names", .. inputs, output]));
        if (!covers.TryGetValue((table, inputs.Length), out string[]? rows))
        {
            covers[(table, inputs.Length)] = rows = [
                .. SumOfProducts.Of(table, inputs.Length).Select(cube => $"{cube} 1".TrimStart()),
            ];
        }

        Array.ForEach(rows, writer.WriteLine);
    }

    private void WriteList(string command, string[] nets)
    {
        const int NetsPerLine = 8;
        if (nets.Length > 0)
        {
            writer.WriteLine(
                $"{command} {string.Join(" \\\n  ", nets.Chunk(NetsPerLine).Select(line => string.Join(' ', line)))}"
            );
        }
    }
}
