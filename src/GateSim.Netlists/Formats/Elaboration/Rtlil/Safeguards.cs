using System.Text.Json;
using GateSim.Netlists.Formats.Yosys;

namespace GateSim.Netlists.Formats.Elaboration.Rtlil;

/// <summary>
/// Yosys optimises as if whatever a design leaves open could be anything. This settles those things first, hides them behind
/// <see cref="Markers"/>, or refuses them.
/// </summary>
internal sealed class Safeguards(RtlilDesign design, Workspace workspace, YosysProgram yosys)
{
    private const string Declarations = $"""
        attribute \blackbox 1
        module \{Markers.Release}
        wire output 1 \Y
        end
        attribute \blackbox 1
        module \{Markers.Driver}
        wire input 1 \A
        wire output 2 \Y
        end
        """;

    /// <param name="warnings">What Yosys has said of the design.</param>
    /// <param name="json">The design's three-state modules as JSON.</param>
    public void Apply(string[] warnings, string json)
    {
        using var twin = JsonDocument.Parse(json);
        foreach (RtlilModule module in design.Modules.Values.Where(module => !module.IsBlackBox))
        {
            RequireBuildableMemories(module);
            foreach (RtlilCell cell in module.Cells)
            {
                GuardInstance(cell);
                BoundShift(cell);
            }

            if (module.Attributes.ContainsKey($"\\{Markers.ThreeState}"))
            {
                Releases.Mark(module, twin.RootElement.GetProperty("modules"));
            }

            StartAtZero(module);
            var drivers = new Drivers(design, module);
            RequireNoReferenceAcrossModules(module, drivers, warnings);
            drivers.KeepApart();
        }

        foreach ((string name, RtlilModule marker) in new RtlilDesign(Declarations).Modules)
        {
            design.Modules[name] = marker;
        }
    }

    /// <summary>A shift's count has no sign, but Yosys takes a constant one for an integer, so -5 shifts the other way.</summary>
    private static void BoundShift(RtlilCell cell)
    {
        const int BeyondAnyWord = 24;
        if (cell.Type is "$shl" or "$shr" or "$sshl" or "$sshr" && cell.Pins["\\B"] is [>= '0' and <= '9' or '-', ..] count)
        {
            string digits = RtlilText.DigitsOf(count);
            if (digits.Length > BeyondAnyWord && digits.AsSpan(..^BeyondAnyWord).Contains('1'))
            {
                cell.Pins["\\B"] = RtlilText.Constant([.. digits.Select((_, place) => place == BeyondAnyWord ? '1' : '0')]);
            }
        }
    }

    /// <summary>A register that has no initial value, and is only ever set, would become a constant 1.</summary>
    private static void StartAtZero(RtlilModule module)
    {
        IEnumerable<RtlilBit> states = module
            .Cells.Where(cell => FlipFlops.HoldsWord(cell.Type))
            .SelectMany(cell => module.BitsOf(cell.Pins["\\Q"]).Where(bit => bit.Wire is not null));
        foreach (IGrouping<string, int> register in states.GroupBy(bit => bit.Wire!, bit => bit.Index))
        {
            RtlilWire wire = module.Wires[register.Key];
            string stated = RtlilText.DigitsOf(wire.Attributes.GetValueOrDefault("\\init", "1'x")).PadLeft(wire.Width, 'x');
            char[] digits = [.. stated.Reverse().Take(wire.Width)];
            wire.Attributes[$"\\{Markers.Start}"] = RtlilText.Constant(digits);
            foreach (int bit in register.Where(bit => digits[bit] != '1'))
            {
                digits[bit] = '0';
            }

            wire.Attributes["\\init"] = RtlilText.Constant(digits);
        }
    }

    private void RequireBuildableMemories(RtlilModule module)
    {
        foreach (RtlilWire memory in module.Memories)
        {
            long bits = memory.Number("size", 0) * memory.Width;
            if (bits > YosysMemories.MostBits)
            {
                string size = $"memory {Spelling.Quote(memory.Name[1..])} has {bits:N0} bits";
                throw yosys.Fault(memory.Source, $"{size}, which is over the limit of {YosysMemories.MostBits:N0}.");
            }
        }
    }

    /// <summary>Yosys cannot follow a name such as <c>u.x</c> into an instance, and takes it for a new wire of one bit.</summary>
    private void RequireNoReferenceAcrossModules(RtlilModule module, Drivers drivers, string[] warnings)
    {
        RtlilWire? invented = module.Wires.Values.FirstOrDefault(wire =>
            wire.Name[0] == '\\'
            && wire.Name.Contains('.')
            && wire.Direction is null
            && !drivers.Drives(wire)
            && warnings.Any(warning => warning.Contains($"'{wire.Name[1..]}' is implicitly declared", StringComparison.Ordinal))
        );
        if (invented is not null)
        {
            string cause = $"Yosys cannot follow the name {Spelling.Quote(invented.Name[1..])} into an instance or a structure.";
            throw yosys.Fault(invented.Source, $"{cause} Bring the signal out through a port.");
        }
    }

    /// <summary>Yosys checks no instance of a module that is only declared, and drops one that nothing reads.</summary>
    private void GuardInstance(RtlilCell cell)
    {
        if (design.Modules.GetValueOrDefault(cell.Type) is not { IsBlackBox: true } declared)
        {
            return;
        }

        string name = Spelling.Quote(declared.SourceName);
        string[] ports = [.. declared.Wires.Keys.Select(port => port[1..])];
        if (cell.Pins.Keys.FirstOrDefault(pin => !declared.Wires.ContainsKey(pin)) is { } stray)
        {
            throw stray[0] == '$'
                ? yosys.Fault(cell.Source, $"module {name} has only {ports.Length} ports.")
                : yosys.Fault(
                    cell.Source,
                    $"module {name} has no port {Spelling.Quote(stray[1..])}. {Spelling.Advice(stray[1..], ports)}"
                );
        }

        if (cell.Parameters.Keys.Any(parameter => parameter[0] == '$'))
        {
            throw yosys.Fault(cell.Source, $"give the parameters of {name} by name, since vendors change their order.");
        }

        if (declared.Attributes.ContainsKey($"\\{Markers.Vendor}"))
        {
            new InitFile(cell, workspace, yosys).PutIntoParameters();
            return;
        }

        IEnumerable<string> values = declared
            .Parameters.Concat(cell.Parameters)
            .Select(pair => $"{pair.Key[1..]}={pair.Value.Value}");
        declared.Attributes[$"\\{Markers.BlackBox}"] =
            $"\"({string.Join(", ", values).Replace("\\", "\\\\", StringComparison.Ordinal).Replace('"', '\'')})\"";
        cell.Attributes["\\keep"] = "1";
    }
}
