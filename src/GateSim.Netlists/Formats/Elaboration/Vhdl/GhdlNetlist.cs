using System.Globalization;
using System.Text.RegularExpressions;

namespace GateSim.Netlists.Formats.Elaboration.Vhdl;

/// <summary>A net of GHDL's netlist.</summary>
/// <param name="Number">Its number, unique in the design.</param>
/// <param name="Width">Its bits.</param>
/// <param name="Label">The signal, port or instance that GHDL names it after, if any.</param>
internal sealed record GhdlNet(int Number, int Width, string? Label);

/// <summary>One gate or instance of GHDL's netlist, or the connection of an output port.</summary>
/// <param name="Kind">A gate's name with a dollar sign, a module's name, or one of the constants of this class.</param>
/// <param name="Outputs">The nets that it drives.</param>
/// <param name="Inputs">Those that it reads, in the order of its pins. An open pin has none.</param>
/// <param name="Values">Its parameters; or a constant's digits, a slice's bounds or a port's name.</param>
/// <param name="Attributes">Those that are a word with a word for a value, as Verilog writes them.</param>
internal sealed record GhdlGate(string Kind, GhdlNet[] Outputs, GhdlNet?[] Inputs, string[] Values, string Attributes)
{
    public const string Constant = "#constant";
    public const string Slice = "#slice";
    public const string Port = "#port";

    public bool IsConstant => Kind == Constant || Kind.StartsWith("$const", StringComparison.Ordinal);

    public bool IsConcatenation => Kind.StartsWith("$concat", StringComparison.Ordinal);

    public bool IsMemory => Kind.StartsWith("$mem", StringComparison.Ordinal);

    public bool IsFlipFlop => Kind is "$dff" or "$idff" or "$adff" or "$iadff";

    public bool IsSignal => Kind is "$signal" or "$isignal" or "$output" or "$ioutput";

    /// <summary>The lowest bit that a slice takes.</summary>
    public int Offset => int.Parse(Values[0], CultureInfo.InvariantCulture);
}

/// <summary>An entity as <c>ghdl --synth --out=raw --disp-noinline</c> prints it.</summary>
internal sealed partial record GhdlModule(string Name, List<(bool IsInput, string Name, int Width)> Ports, List<GhdlGate> Gates)
{
    /// <summary>The modules, the top one first.</summary>
    /// <exception cref="FormatException">The text is not as expected.</exception>
    public static List<GhdlModule> Parse(string text) => Expecting(() => ModulesIn(text));

    /// <summary>Takes a step that relies on each gate having the pins and values of its kind.</summary>
    /// <exception cref="FormatException">One has not.</exception>
    public static T Expecting<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception error) when (IsOfWrongShape(error))
        {
            throw new FormatException("a gate has other pins or values than its kind should", error);
        }
    }

    /// <summary>The gate that drives each net, by the net's number. An input port has none.</summary>
    public Dictionary<int, GhdlGate> Drivers() =>
        Gates.SelectMany(gate => gate.Outputs, (gate, net) => (net.Number, gate)).DistinctBy(pin => pin.Number).ToDictionary();

    /// <summary>The gates that read each net, by the net's number.</summary>
    public ILookup<int, GhdlGate> Readers() =>
        Gates
            .SelectMany(gate => gate.Inputs.OfType<GhdlNet>(), (gate, net) => (net.Number, gate))
            .ToLookup(pin => pin.Number, pin => pin.gate);

    private static bool IsOfWrongShape(Exception error) =>
        error is IndexOutOfRangeException or ArgumentException or ArithmeticException or InvalidOperationException
        || error is KeyNotFoundException;

    private static List<GhdlModule> ModulesIn(string text)
    {
        List<GhdlModule> modules = [];
        IEnumerable<string> statements = Statement().Matches(text).Select(match => match.Value.Trim());
        foreach (string statement in statements.Where(line => !IsRemark(line)))
        {
            if (Header().Match(statement) is { Success: true } header)
            {
                modules.Add(new GhdlModule(Plain(header.Groups[1].Value), [], []));
            }
            else if (PortLine().Match(statement) is { Success: true, Groups: var port })
            {
                int width = port[3].Success ? 1 + NumberIn(port[3]) : 1;
                modules[^1].Ports.Add((port[1].Value == "input", Plain(port[2].Value), width));
            }
            else if (statement.Split(" := ", 2) is [var left, var right])
            {
                modules[^1].Gates.Add(GateOf(left, right));
            }
        }

        return modules.Count > 0 ? modules : throw new FormatException("it has no module");
    }

    private static bool IsRemark(string line) => line[0] == '#' || line.StartsWith("parameter", StringComparison.Ordinal);

    private static int NumberIn(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    private static string Plain(string name) =>
        string.Concat(
            name.Where(c => c != '\\').Select(c => c is > ' ' and < '\x7F' and not ('`' or '"' or '*' or '/') ? c : '_')
        );

    private static GhdlNet[] NetsIn(string text) => [.. Net().Matches(text).Select(net => NetOf(net.Groups))];

    private static GhdlNet NetOf(GroupCollection net) =>
        new(NumberIn(net["number"]), NumberIn(net["width"]), net["label"].Success ? Plain(net["label"].Value) : null);

    private static GhdlGate GateOf(string left, string right)
    {
        if (NetsIn(left) is not [_, ..] outputs)
        {
            return new GhdlGate(GhdlGate.Port, [], NetsIn(right), [Plain(left)], "");
        }

        if (ConstantValue().Match(right) is { Success: true } constant)
        {
            return new GhdlGate(GhdlGate.Constant, outputs, [], [constant.Groups[1].Value], "");
        }

        if (SliceBounds().Match(right) is { Success: true } slice)
        {
            return new GhdlGate(GhdlGate.Slice, outputs, NetsIn(right), [slice.Groups[1].Value], "");
        }

        string[] lines = [.. right.Split('\n').Where(line => !line.TrimStart().StartsWith('#'))];
        GroupCollection head = GateHead().Match(lines[0]) is { Success: true } match
            ? match.Groups
            : throw new FormatException($"it has the line {Spelling.Quote(lines[0])}");
        IEnumerable<GroupCollection> attributes = Attribute().Matches(head["attributes"].Value).Select(found => found.Groups);
        return new GhdlGate(
            Plain(head["kind"].Value),
            outputs,
            [.. lines.Skip(1).Select(line => NetsIn(line).FirstOrDefault())],
            [.. head["values"].Value.Split(", ").Select(value => value.Split('=')[^1])],
            string.Concat(attributes.Select(attribute => $"(* {attribute[1]} = \"{attribute[2]}\" *) "))
        );
    }

    /// <summary>A line, and those after it that are indented further than a module's own.</summary>
    [GeneratedRegex(@"^ {2,4}\S.*(\n {5,}.*)*", RegexOptions.Multiline)]
    private static partial Regex Statement();

    [GeneratedRegex(@"^module \{m[0-9]+\} (.+)")]
    private static partial Regex Header();

    [GeneratedRegex(@"^(input|output|inout) (.+?)(?:\[(-?[0-9]+):0\])?;$")]
    private static partial Regex PortLine();

    [GeneratedRegex(@"(?:(?<=^|[( ])(?:%[0-9]+\.)?(?<label>\\[^:{]+)(?::[^{]*)?)?\{n(?<number>[0-9]+)w(?<width>[0-9]+)\}")]
    private static partial Regex Net();

    [GeneratedRegex("^[0-9]+'uh([0-9a-f]+)$")]
    private static partial Regex ConstantValue();

    [GeneratedRegex(@"\}\[(?:-?[0-9]+:)?([0-9]+)\]$")]
    private static partial Regex SliceBounds();

    [GeneratedRegex(@"^(?<kind>[$\\][^{]+)\{i[0-9]+\}(\(\*(?<attributes>.*)\*\))? ?(#\((?<values>[^)]*)\))?")]
    private static partial Regex GateHead();

    [GeneratedRegex(@"([A-Za-z]\w*)=""(\w*)""")]
    private static partial Regex Attribute();
}
