using System.Text.RegularExpressions;

namespace GateSim.Netlists.Formats;

/// <summary>Reads the ISCAS benchmarks' format (Brglez, Bryan and Kozminski, 1989), with ABC's LUTs and constants.</summary>
internal sealed partial class BenchReader(string path)
{
    private const string Name = @"[^\s(),=]+";

    private static readonly string[] Gates = "AND NAND OR NOR XOR XNOR NOT BUF BUFF DFF MUX LUT GND VDD".Split(' ');

    private readonly Wiring wiring = new(new NetlistBuilder(Path.GetFileNameWithoutExtension(path)));
    private readonly OrderedDictionary<string, (Wire Wire, Place FirstSeen)> wires = [];
    private readonly HashSet<string> outputs = [];

    public static bool Recognises(string text) => Start().IsMatch(text);

    public Netlist Read(string text)
    {
        foreach ((int index, string line) in text.Split('\n').Select(line => line.Split('#')[0].Trim()).Index())
        {
            var place = new Place(path, index + 1, "");
            InputFile.RequireLegible(line, path, index + 1);
            if (PortLine().Match(line) is { Success: true } port)
            {
                AddPort(place, port.Groups[2].Value, isInput: port.Groups[1].Length == "INPUT".Length);
            }
            else if (GateLine().Match(line) is { Success: true } gate)
            {
                AddGate(place, gate.Groups);
            }
            else if (line.Length > 0)
            {
                throw place.Fault($"expected INPUT(a), OUTPUT(y) or y = GATE(a, b), not {Spelling.Quote(line)}.");
            }
        }

        if (wires.FirstOrDefault(named => !wiring.IsDriven(named.Value.Wire)) is { Key: not null } loose)
        {
            const string Advice = "Declare it as an INPUT, or add the gate that drives it.";
            throw loose.Value.FirstSeen.Fault($"net {Spelling.Quote(loose.Key)} has no driver. {Advice}");
        }

        if (outputs.Count == 0)
        {
            throw InputFile.Fault(path, "there is no OUTPUT line. Name each output in a line such as OUTPUT(y).");
        }

        wiring.Build();
        wiring.Builder.Provenance = new Provenance { Uninitialised = [.. wiring.Uninitialised] };
        return wiring.Builder.Build();
    }

    private Wire WireOf(string name, Place place)
    {
        if (!wires.TryGetValue(name, out (Wire Wire, Place) known))
        {
            known = (wiring.AddWire(), place);
            wires[name] = known;
            wiring.OfferName(known.Wire, name);
        }

        return known.Wire;
    }

    private void AddPort(Place place, string name, bool isInput)
    {
        Wire wire = WireOf(name, place);
        if (isInput)
        {
            wiring.Add(place, [], wire, () => wiring.Builder.Input(name));
        }
        else if (outputs.Add(name))
        {
            wiring.AddLater(place, () => wiring.Builder.Output(name, wiring[wire]));
        }
    }

    private void AddGate(Place place, GroupCollection line)
    {
        NetlistBuilder b = wiring.Builder;
        string name = line["output"].Value;
        string kind = line["gate"].Value.ToUpperInvariant();
        Wire[] inputs = [.. line["input"].Captures.Select(input => WireOf(input.Value, place))];
        (bool fits, string needed) = kind switch
        {
            "NOT" or "BUF" or "BUFF" or "DFF" => (inputs.Length == 1, "one"),
            "MUX" => (inputs.Length == 3, "three"),
            "GND" or "VDD" => (inputs.Length == 0, "none"),
            "LUT" when !line["table"].Success => throw place.Fault(
                "this LUT has no truth table. Write it as y = LUT 0x8 (a, b)."
            ),
            "LUT" => (inputs.Length <= TruthTable.MaxInputs, $"at most {TruthTable.MaxInputs}"),
            _ when Gates.Contains(kind) => (inputs.Length > 0, "at least one"),
            _ => throw place.Fault($"there is no gate {Spelling.Quote(line["gate"].Value)}. {Spelling.Advice(kind, Gates)}"),
        };
        Wire output = fits
            ? WireOf(name, place)
            : throw place.Fault($"this {kind} cannot have {inputs.Length} inputs: it takes {needed}.");
        if (kind == "DFF")
        {
            wiring.Uninitialised.Add(name);
            wiring.Add(place, [], output, () => b.NamedRegister(name, initialValue: false));
            wiring.AddLater(place, () => b.Drive(wiring[output], wiring[inputs[0]]));
            return;
        }

        wiring.Add(place, inputs, output, () => Uninverted().InvertIf(kind is "NAND" or "NOR" or "XNOR" or "NOT" or "VDD"));

        Signal Uninverted() =>
            kind switch
            {
                "AND" or "NAND" => b.And(wiring[inputs]),
                "OR" or "NOR" => b.Or(wiring[inputs]),
                "MUX" => b.Mux(wiring[inputs[0]], wiring[inputs[2]], wiring[inputs[1]]),
                "LUT" => b.Lut(wiring[inputs], Convert.ToUInt64(line["table"].Value, 16)),
                _ => b.Xor(wiring[inputs]),
            };
    }

    [GeneratedRegex(@"\A(\s*#.*)*\s*(IN|OUT)PUT\s*\(", RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex Start();

    [GeneratedRegex($@"^(INPUT|OUTPUT)\s*\(\s*({Name})\s*\)$", RegexOptions.IgnoreCase)]
    private static partial Regex PortLine();

    [GeneratedRegex(
        $@"^(?<output>{Name})\s*=\s*(?<gate>[A-Za-z]+)\s*(0x(?<table>[0-9A-Fa-f]{{1,16}})\s*)?"
            + $@"(\(\s*(?<input>{Name})(\s*,\s*(?<input>{Name}))*\s*\))?$"
    )]
    private static partial Regex GateLine();
}
