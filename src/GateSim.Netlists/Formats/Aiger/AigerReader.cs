using System.Globalization;
using System.Text.RegularExpressions;

namespace GateSim.Netlists.Formats.Aiger;

/// <summary>
/// Reads AIGER 1.9 (Biere, Heljanko and Wieringa, 2011), ASCII or binary. Bad-state properties become outputs, and
/// constraints, justice and fairness properties are left out.
/// </summary>
internal sealed partial class AigerReader
{
    private readonly AigerScanner scanner;
    private readonly bool isBinary;
    private readonly int largest;

    /// <summary>Inputs, latches and gates in the order of the file, with the literals that each reads.</summary>
    private readonly List<(int Literal, int Left, int Right, int Line)> nodes = [default];

    /// <summary>0 for a variable that is not defined. It grows with the definitions, whatever the header claims.</summary>
    private readonly List<int> nodeOfVariable = [];
    private readonly List<(int Literal, int Line)> outputs = [];

    /// <summary>Each latch's reset value: 0, 1, or its own literal if it has none.</summary>
    private readonly List<int> resets = [];
    private readonly Dictionary<(char Kind, int Index), string> symbols = [];
    private readonly (int Inputs, int Latches, int Outputs, int Gates, int Bad) counts;
    private readonly (int Constraints, int Justice, int Fairness) properties;
    private (int Input, bool Falling)? clock;

    private AigerReader(byte[] content, string path)
    {
        scanner = new AigerScanner(content, path);
        isBinary = IsBinary(content);
        if (!isBinary && !content.AsSpan().TrimStart(" \t\n"u8).StartsWith("aag"u8))
        {
            throw scanner.Fault("an AIGER file begins with 'aag' or 'aig'.");
        }

        int[] header = [.. scanner.ReadNumbers("the header's counts M I L O A", 5, 9, skip: 1)];
        largest = header[0];
        counts = (header[1], header[2], header[3], header[4], header.ElementAtOrDefault(5));
        properties = (header.ElementAtOrDefault(6), header.ElementAtOrDefault(7), header.ElementAtOrDefault(8));
        long defined = (long)counts.Inputs + counts.Latches + counts.Gates;
        if (largest > NetlistFile.MaxNets)
        {
            string variables = $"{largest} variables (inputs, latches and gates)";
            throw scanner.Fault($"the header's {variables} are over the limit of {NetlistFile.MaxNets}.");
        }

        if (isBinary ? defined != largest : defined > largest)
        {
            string advice = $"Its first number must be {(isBinary ? "" : "at least ")}their sum.";
            throw scanner.Fault($"the header gives {largest} variables, but {defined} inputs, latches and gates. {advice}");
        }

        nodes.EnsureCapacity((int)Math.Min(defined + 1, content.Length));
        nodeOfVariable.EnsureCapacity(nodes.Capacity);
    }

    public static bool IsBinary(ReadOnlySpan<byte> content) => content.StartsWith("aig "u8);

    public static bool IsAscii(string text) => text.AsSpan().TrimStart() is ['a', 'a', 'g', ' ' or '\t', ..];

    public static Netlist Read(byte[] content, string path)
    {
        var reader = new AigerReader(content, path);
        reader.ReadDefinitions();
        reader.ReadSymbols();
        return reader.Assemble(Path.GetFileNameWithoutExtension(path));
    }

    private void ReadDefinitions()
    {
        for (int input = 0; input < counts.Inputs; input++)
        {
            Define(isBinary ? 2 * nodes.Count : scanner.ReadNumbers("an input's literal", 1, 1)[0]);
        }

        for (int latch = 0; latch < counts.Latches; latch++)
        {
            int[] line = isBinary
                ? [2 * nodes.Count, .. scanner.ReadNumbers("a latch's next state", 1, 2)]
                : [.. scanner.ReadNumbers("a latch and its next state", 2, 3)];
            if (line is [_, _, > 1] && line[2] != line[0])
            {
                throw scanner.Fault($"a latch's reset value must be 0, 1 or its own literal, not {line[2]}.");
            }

            resets.Add(line.ElementAtOrDefault(2));
            Define(line[0], line[1]);
        }

        for (long output = 0; output < (long)counts.Outputs + counts.Bad; output++)
        {
            outputs.Add((scanner.ReadNumbers("an output's literal", 1, 1)[0], scanner.Line));
        }

        SkipProperties();
        for (int gate = 0; gate < counts.Gates; gate++)
        {
            if (isBinary)
            {
                ReadPackedGate(2 * nodes.Count);
            }
            else if (scanner.ReadNumbers("an AND gate's three literals", 3, 3) is [int literal, int left, int right])
            {
                Define(literal, left, right);
            }
        }
    }

    /// <summary>A justice property is a line with its size, and after all those lines, one for each of its literals.</summary>
    private void SkipProperties()
    {
        Sum(properties.Constraints, "a constraint's literal");
        Sum(Sum(properties.Justice, "a justice property's size"), "a justice property's literal");
        Sum(properties.Fairness, "a fairness constraint's literal");

        long Sum(long lines, string what)
        {
            long sum = 0;
            for (; lines > 0; lines--)
            {
                sum += scanner.ReadNumbers(what, 1, 1)[0];
            }

            return sum;
        }
    }

    private void ReadPackedGate(int literal)
    {
        long high = literal - scanner.ReadDelta();
        long low = high - scanner.ReadDelta();
        if (low < 0)
        {
            throw scanner.Fault($"gate {literal} reads a negative literal: the file is damaged.");
        }

        Define(literal, (int)high, (int)low);
    }

    private void Define(int literal, int left = 0, int right = 0)
    {
        int variable = literal / 2;
        if (literal < 2 || literal % 2 != 0 || variable > largest)
        {
            throw scanner.Fault($"literal {literal} cannot be defined: it must be even, and from 2 to {2 * largest}.");
        }

        while (nodeOfVariable.Count <= variable)
        {
            nodeOfVariable.Add(0);
        }

        if (nodeOfVariable[variable] is > 0 and int other)
        {
            throw scanner.Fault($"literal {literal} has two drivers; the other is on line {nodes[other].Line}.");
        }

        nodeOfVariable[variable] = nodes.Count;
        nodes.Add((literal, left, right, scanner.Line));
    }

    private void ReadSymbols()
    {
        while (scanner.ReadLine() is { } line)
        {
            if (line == "c" || line.StartsWith("c\0", StringComparison.Ordinal))
            {
                Match note = ClockNote().Match(scanner.ReadRest());
                clock = int.TryParse(note.Groups["input"].ValueSpan, out int input)
                    ? (input, note.Groups["falls"].Success)
                    : null;
                return;
            }

            string[] words = line.Split([' ', '\t'], 2, StringSplitOptions.TrimEntries);
            int count = line[0] switch
            {
                'i' => counts.Inputs,
                'l' => counts.Latches,
                'o' => counts.Outputs,
                'b' => counts.Bad,
                'c' => properties.Constraints,
                'j' => properties.Justice,
                'f' => properties.Fairness,
                _ => 0,
            };
            if (words.Length < 2 || !int.TryParse(words[0].AsSpan(1), NumberStyles.None, null, out int index) || index >= count)
            {
                string expected = $"after the {counts.Gates} gates that the header gives, expected a port's or latch's symbol";
                throw scanner.Fault($"{expected}, not {Spelling.Quote(line)}.");
            }

            InputFile.RequireLegible(words[1], scanner.Path, scanner.Line);
            symbols[(line[0], index)] = words[1];
        }
    }

    private Netlist Assemble(string name)
    {
        var builder = new NetlistBuilder(name);
        builder.Reserve(nodes.Count, 2 * counts.Gates, counts.Gates);
        var signals = new Signal[nodes.Count];
        int firstLatch = 1 + counts.Inputs;
        int firstGate = firstLatch + counts.Latches;
        Dictionary<char, UniqueNames> unique = "ilo".ToDictionary(
            kind => kind,
            _ => new UniqueNames(_ => true, StringComparer.Ordinal)
        );
        for (int node = 1; node < firstLatch; node++)
        {
            string symbol = NameOf('i', node - 1);
            signals[node] = node - 1 == clock?.Input ? builder.Clock(symbol, clock.Value.Falling) : builder.Input(symbol);
        }

        string[] latches = [.. resets.Select((_, latch) => NameOf('l', latch))];
        foreach ((int latch, string symbol) in latches.Index())
        {
            builder.Scope = Hierarchy.ScopeOf(symbol);
            signals[firstLatch + latch] = builder.NamedRegister(symbol, resets[latch] == 1);
        }

        builder.Scope = "";
        foreach (int gate in GatesInOrder(firstGate))
        {
            (_, int left, int right, int line) = nodes[gate];
            signals[gate] = builder.And(SignalOf(left, line), SignalOf(right, line));
        }

        for (int latch = firstLatch; latch < firstGate; latch++)
        {
            builder.Drive(signals[latch], SignalOf(nodes[latch].Left, nodes[latch].Line));
        }

        foreach ((int index, (int literal, int line)) in outputs.Index())
        {
            builder.Output(
                index < counts.Outputs ? NameOf('o', index) : NameOf('b', index - counts.Outputs),
                SignalOf(literal, line)
            );
        }

        builder.Provenance = new Provenance { Uninitialised = [.. latches.Where((_, latch) => resets[latch] > 1)] };
        if (properties != default)
        {
            builder.Provenance = builder.Provenance.Doubting(
                $"The file's constraints ({properties.Constraints}), "
                    + $"justice ({properties.Justice}) and fairness properties ({properties.Fairness}) are left out: "
                    + "the circuit is taken for all inputs, also those that a constraint excludes."
            );
        }

        return builder.Build();

        Signal SignalOf(int literal, int line) => signals[NodeOf(literal, line)].InvertIf(literal % 2 != 0);

        string NameOf(char kind, int index) =>
            unique[kind == 'b' ? 'o' : kind].Claim(symbols.GetValueOrDefault((kind, index)) ?? $"{kind}{index}");
    }

    /// <summary>The binary format has its gates in order, and so do most ASCII files, which then need no sorting.</summary>
    private IEnumerable<int> GatesInOrder(int firstGate)
    {
        IEnumerable<int> gates = Enumerable.Range(firstGate, counts.Gates);
        if (gates.All(gate => Math.Max(Left(gate), Right(gate)) < gate))
        {
            return gates;
        }

        List<int> order = TopologicalOrder.Sort(
            nodes.Count,
            node => node < firstGate ? [] : [Left(node), Right(node)],
            (node, loop) => scanner.Fault(loop, nodes[node].Line),
            node => $"{nodes[node].Literal}"
        );
        return order.Skip(firstGate);

        int Left(int gate) => NodeOf(nodes[gate].Left, nodes[gate].Line);

        int Right(int gate) => NodeOf(nodes[gate].Right, nodes[gate].Line);
    }

    [GeneratedRegex(@"^[ \t]*gatesim:[ \t]+clock[ \t]+(?<input>[0-9]+)(?<falls>[ \t]+falling)?\s*$", RegexOptions.Multiline)]
    private static partial Regex ClockNote();

    private int NodeOf(int literal, int line) =>
        literal < 2 ? 0
        : literal / 2 < nodeOfVariable.Count && nodeOfVariable[literal / 2] is > 0 and int node ? node
        : throw scanner.Fault($"literal {literal} has no driver: no input, latch or AND gate defines it.", line);
}
