using System.Globalization;
using System.Text;
using GateSim.Netlists.Formats.Yosys;

namespace GateSim.Netlists.Formats.Elaboration.Vhdl;

/// <summary>
/// Writes one module of GHDL's netlist as Verilog. GHDL can write Verilog itself, but that of version 2.0 loses the signs
/// of shifts and divisions, the defaults of case statements, wide constants and some initial values, all without a word.
/// </summary>
internal sealed partial class GhdlTranslator
{
    private readonly GhdlModule module;
    private readonly Dictionary<string, GhdlModule> modules;
    private readonly StringBuilder text = new();
    private readonly Dictionary<int, GhdlGate> drivers = [];
    private readonly Dictionary<int, string> names = [];
    private readonly UniqueNames unique = new(_ => true, StringComparer.Ordinal);

    private GhdlTranslator(GhdlModule module, Dictionary<string, GhdlModule> modules)
    {
        this.module = module;
        this.modules = modules;
        GhdlClocks.AddMissingFlipFlops(module);
        foreach ((_, string port, _) in module.Ports)
        {
            unique.Claim(port);
        }

        foreach ((GhdlGate gate, GhdlNet net) in module.Gates.SelectMany(gate => gate.Outputs, (gate, net) => (gate, net)))
        {
            drivers[net.Number] = gate;
            names[net.Number] =
                net.Label is { } label && gate.Kind is "$signal" or "$isignal" or "$memory" or "$memory_init"
                    ? $"\\{unique.Claim(label)} "
                    : $"_{(uint)net.Number}_";
        }
    }

    /// <summary>A component that no entity was bound to has no gates, and is left out.</summary>
    /// <param name="modules">The modules, the top one first.</param>
    /// <param name="isEmpty">Whether a module's source has no statement. It is then only declared.</param>
    /// <exception cref="FormatException">They are not what any known release of GHDL writes.</exception>
    public static string Translate(List<GhdlModule> modules, Func<GhdlModule, bool> isEmpty) =>
        GhdlModule.Expecting(() =>
        {
            Dictionary<string, GhdlModule> byName = modules.DistinctBy(module => module.Name).ToDictionary(module => module.Name);
            return string.Concat(
                byName
                    .Values.Where(module => module.Gates.Count > 0 || module == modules[0])
                    .Select(module => new GhdlTranslator(module, byName).Write(hasBody: !isEmpty(module)))
            );
        });

    private static string RangeOf(int width) => $"[{Math.Max(1, width) - 1}:0]";

    private static uint[] NumbersOf(GhdlGate gate, NumberStyles style) =>
        Array.ConvertAll(gate.Values, value => uint.Parse(value, style, CultureInfo.InvariantCulture));

    /// <summary>A constant's binary digits, highest first, or null if the gate is none.</summary>
    private static string? DigitsOf(GhdlGate gate)
    {
        uint[] words = gate.Kind switch
        {
            "$const_bit" or "$const_log" or "$const_UL32" or "$const_SB32" => NumbersOf(gate, NumberStyles.Integer),
            GhdlGate.Constant => NumbersOf(gate, NumberStyles.HexNumber),
            _ => [],
        };
        Func<int, char>? digit = gate.Kind switch
        {
            GhdlGate.Constant or "$const_bit" => bit => "01"[BitOf(bit / 32, bit)],
            "$const_SB32" => bit => "01"[BitOf(0, Math.Min(bit, 31))],
            "$const_log" or "$const_UL32" => bit => "01zx"[BitOf(bit / 32 * 2, bit) + (2 * BitOf((bit / 32 * 2) + 1, bit))],
            "$const_X" or "$const_Z" or "$const_0" or "$const_1" => _ => gate.Kind[^1],
            _ => null,
        };
        return digit is null
            ? null
            : string.Concat(Enumerable.Range(0, Math.Max(1, gate.Outputs[0].Width)).Reverse().Select(digit));

        int BitOf(int word, int bit) => (int)(words.ElementAtOrDefault(word) >> bit) & 1;
    }

    private string NameOf(GhdlNet? net) => net is null ? "1'bx" : names.GetValueOrDefault(net.Number) ?? $"\\{net.Label} ";

    private GhdlGate? DriverOf(GhdlNet? net) => net is null ? null : drivers.GetValueOrDefault(net.Number);

    /// <summary>The digits of a net that must be constant, as an initial value is.</summary>
    private string ConstantOn(GhdlNet? net) =>
        DriverOf(net) switch
        {
            { } gate when DigitsOf(gate) is { } digits => digits,
            { Kind: GhdlGate.Slice } slice => ConstantOn(slice.Inputs[0])[..^slice.Offset][^net!.Width..],
            { IsConcatenation: true } gate => string.Concat(gate.Inputs.Select(ConstantOn)),
            { Kind: "$signal" or "$isignal" } signal => ConstantOn(signal.Inputs[0]),
            _ => throw new FormatException("an initial value is not a constant"),
        };

    /// <summary>The part of a signal that nothing assigns keeps its initial value, where GHDL puts z.</summary>
    private string WithInitialValue(GhdlGate concatenation, string initial)
    {
        var parts = new List<string>();
        int offset = concatenation.Outputs[0].Width;
        foreach (GhdlNet part in concatenation.Inputs.OfType<GhdlNet>().Where(part => part.Width > 0))
        {
            offset -= part.Width;
            parts.Add(DriverOf(part)?.Kind == "$const_Z" ? $"{initial}[{offset} +: {part.Width}]" : NameOf(part));
        }

        return $"{{{string.Join(", ", parts)}}}";
    }

    private void Line(string line) => text.Append("  ").Append(line).Append('\n');

    private string Write(bool hasBody)
    {
        ILookup<string, GhdlGate> connections = module
            .Gates.Where(gate => gate.Kind == GhdlGate.Port)
            .ToLookup(gate => gate.Values[0]);
        IEnumerable<string> ports = module
            .Ports.Where(port => port.Width > 0)
            .Select(port => $"{(port.IsInput ? "input" : OutwardMode(port.Name))} {RangeOf(port.Width)} \\{port.Name} ");
        bool isThreeState = module.Gates.Exists(gate =>
            gate.Kind is "$tri" or "$resolver" or "$const_Z"
            || (gate.Kind is "$const_log" or "$const_UL32" && DigitsOf(gate)!.Contains('z'))
        );
        Line($"{(isThreeState ? $"(* {Markers.ThreeState} *) " : "")}module \\{module.Name} ({string.Join(", ", ports)});");
        List<GhdlGate> gates = hasBody ? module.Gates : [];
        foreach (GhdlGate gate in gates)
        {
            bool isVariable = gate.IsFlipFlop || gate.Kind is "$pmux" or "$mem_rd_sync" or "$dlatch";
            foreach (GhdlNet net in gate.Outputs.Skip(gate.IsMemory ? 1 : 0))
            {
                Line($"{gate.Attributes}{(isVariable ? "reg" : "wire")} {RangeOf(net.Width)} {NameOf(net)};");
            }
        }

        foreach (GhdlGate gate in gates)
        {
            WriteGate(gate);
        }

        // Yosys takes a module with nothing but ports for a black box.
        Line(hasBody ? "wire _0_;" : "");
        Line("endmodule");
        return text.ToString();

        string OutwardMode(string port) =>
            connections[port].Any(gate => DriverOf(gate.Inputs.FirstOrDefault())?.Kind is "$inout" or "$iinout")
                ? "inout"
                : "output";
    }

    private void WriteGate(GhdlGate gate)
    {
        string y = NameOf(gate.Outputs.FirstOrDefault());
        string[] pins = Array.ConvertAll(gate.Inputs, NameOf);
        switch (gate.Kind)
        {
            case GhdlGate.Port:
                Line(gate.Inputs is [{ Width: > 0 }] ? $"assign \\{gate.Values[0]} = {pins[0]};" : "");
                break;
            case "$dff" or "$idff" or "$adff" or "$iadff":
                string reset = gate.Kind.Contains('a') ? $" or posedge {pins[2]}) if ({pins[2]}) {y} <= {pins[3]}; else" : ")";
                Line($"always @(posedge {pins[0]}{reset} {y} <= {pins[1]};");
                Line(gate.Kind[1] == 'i' ? $"initial {y} = {gate.Outputs[0].Width}'b{ConstantOn(gate.Inputs[^1])};" : "");
                break;
            case "$dlatch":
                Line($"always @* if ({pins[1]}) {y} = {pins[0]};");
                break;
            case "$pmux":
                // The first word goes with the lowest select line, though GHDL's own list of gates says the highest.
                string cases = string.Concat(pins[2..].Select((word, index) => $"{pins[0]}[{index}]: {y} = {word}; "));
                Line($"always @* (* parallel_case *) case (1'b1) {cases}default: {y} = {pins[1]}; endcase");
                break;
            case "$inout" or "$iinout":
                string pad = NameOf(gate.Outputs[1]);
                Line($"assign {y} = {pad};{(gate.Inputs.FirstOrDefault() is null ? "" : $" assign {pad} = {pins[0]};")}");
                break;
            case "$isignal" or "$ioutput" when DriverOf(gate.Inputs[0]) is { IsConcatenation: true } parts:
                Line($"assign {y} = {WithInitialValue(parts, pins[1])};");
                break;
            case "$resolver":
                Line($"assign {y} = {pins[0]}; assign {y} = {pins[1]};");
                break;
            case "$memory" or "$memory_init":
                WriteMemory(gate);
                break;
            case "$mem_rd" or "$mem_rd_sync" or "$mem_wr_sync" or "$mem_multiport":
                break;
            case var kind when modules.TryGetValue(kind, out GhdlModule? inner):
                if (inner.Gates is [] && gate.Values is [[_, ..], ..])
                {
                    string component = Spelling.Quote(kind);
                    throw new FormatException($"no entity is bound to the component {component}, and its generics would be lost");
                }

                IEnumerable<string> connections = inner
                    .Ports.Where(port => port.IsInput)
                    .Zip(pins)
                    .Concat(inner.Ports.Where(port => !port.IsInput).Zip(gate.Outputs.Select(NameOf)))
                    .Where(pin => pin.First.Width > 0)
                    .Select(pin => $".\\{pin.First.Name} ({pin.Second})");
                Line($"\\{kind} \\{unique.Claim(gate.Outputs[0].Label ?? kind)} ({string.Join(", ", connections)});");
                break;
            default:
                Line($"assign {y} = {(DigitsOf(gate) is { } digits ? $"{digits.Length}'b{digits}" : ExpressionOf(gate, pins))};");
                break;
        }
    }

    private static string ExpressionOf(GhdlGate gate, string[] pins)
    {
        string a = pins.ElementAtOrDefault(0) ?? "";
        string b = pins.ElementAtOrDefault(1) ?? "";
        int width = gate.Outputs[0].Width;
        (string left, string right) = gate.Kind[1] == 's' ? ($"$signed({a})", $"$signed({b})") : (a, b);
        return gate.Kind switch
        {
            GhdlGate.Slice => $"{a}[{gate.Values[0]} +: {Math.Max(1, width)}]",
            "$isignal" or "$ioutput" when gate.Inputs[0] is null => b,
            _ when gate.IsSignal => a,
            "$port" or "$nop" or "$posedge" or "$utrunc" or "$strunc" or "$uextend" => a,
            "$sextend" => left,
            "$not" or "$negedge" => $"~{a}",
            "$neg" => $"-{a}",
            "$abs" => $"{a}[{width - 1}] ? -{a} : {a}",
            "$and" => $"{a} & {b}",
            "$or" => $"{a} | {b}",
            "$xor" => $"{a} ^ {b}",
            "$nand" => $"~({a} & {b})",
            "$nor" => $"~({a} | {b})",
            "$xnor" => $"~({a} ^ {b})",
            "$red_and" => $"&{a}",
            "$red_or" => $"|{a}",
            "$red_xor" => $"^{a}",
            "$add" => $"{a} + {b}",
            "$sub" => $"{a} - {b}",
            "$umul" or "$smul" => $"{left} * {right}",
            "$udiv" or "$sdiv" => $"{left} / {right}",
            "$umod" or "$srem" => $"{left} % {right}",
            "$smod" => $"{left} % {right} + (({left} % {right} != 0 && ({left} < 0) != ({right} < 0)) ? {right} : 1'sb0)",
            "$umin" or "$smin" => $"{left} < {right} ? {a} : {b}",
            "$umax" or "$smax" => $"{left} > {right} ? {a} : {b}",
            "$eq" => $"{a} == {b}",
            "$ne" => $"{a} != {b}",
            "$ult" or "$slt" => $"{left} < {right}",
            "$ule" or "$sle" => $"{left} <= {right}",
            "$ugt" or "$sgt" => $"{left} > {right}",
            "$uge" or "$sge" => $"{left} >= {right}",
            "$lsl" => $"{a} << {b}",
            "$lsr" => $"{a} >> {b}",
            "$asr" => $"$signed({a}) >>> {b}",
            "$concat2" or "$concat3" or "$concat4" or "$concatn" =>
                $"{{{string.Join(", ", pins.Where((_, pin) => gate.Inputs[pin]?.Width != 0))}}}",
            "$mux2" => $"{a} ? {pins[2]} : {pins[1]}",
            "$mux4" => $"{a}[1] ? ({a}[0] ? {pins[4]} : {pins[3]}) : ({a}[0] ? {pins[2]} : {pins[1]})",
            "$bmux" => $"{a}[{b} * {width} +: {width}]",
            "$tri" => $"{a} ? {b} : {width}'bz",
            _ => throw new FormatException($"it has a gate {Spelling.Quote(gate.Kind)}, which GateSim has no model of"),
        };
    }
}
