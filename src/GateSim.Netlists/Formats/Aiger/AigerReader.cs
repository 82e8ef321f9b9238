using System.Globalization;

namespace GateSim.Netlists.Formats.Aiger;

/// <summary>
/// Reads AIGER 1.9 (Biere, Heljanko and Wieringa, 2011), ASCII or binary. Bad-state properties become outputs, and
/// constraints, justice and fairness properties are left out.
/// </summary>
internal sealed class AigerReader
{
    private readonly AigerScanner scanner;
    private readonly bool isBinary;
    private readonly int largest;

    /// <summary>Inputs, latches and gates in the order of the file, with the literals that each reads.</summary>
    private readonly List<(int Literal, int Left, int Right, int Line)> nodes = [default];

    /// <summary>0 for a variable that is not defined. It grows with the definitions, whatever the header claims.</summary>
    private readonly List<int> nodeOfVariable = [];
    private readonly List<(int Literal, int Line)> outputs = [];
    private readonly HashSet<int> startsHigh = [];
    private readonly HashSet<int> uninitialised = [];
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
        if (largest > NetlistFile.MaxNets || (isBinary ? defined != largest : defined > largest))
        {
            throw scanner.Fault(
                largest > NetlistFile.MaxNets
                    ? $"the header's {largest} variables (inputs, latches and gates) are over the limit of {NetlistFile.MaxNets}."
                    : $"the header gives {largest} variables, but {defined} inputs, latches and gates. "
                        + $"Its first number must be {(isBinary ? "" : "at least ")}their sum."
            );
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

            startsHigh.UnionWith(line is [_, _, 1] ? [nodes.Count] : []);
            uninitialised.UnionWith(line is [_, _, > 1] ? [nodes.Count] : []);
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
        Define(
            literal,
            (int)high,
            low >= 0 ? (int)low : throw scanner.Fault($"gate {literal} reads a negative literal: the file is damaged.")
        );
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

        nodeOfVariable[variable] = nodeOfVariable[variable] is > 0 and int other
            ? throw scanner.Fault($"literal {literal} has two drivers; the other is on line {nodes[other].Line}.")
            : nodes.Count;
        nodes.Add((literal, left, right, scanner.Line));
    }

    private void ReadSymbols()
    {
        for (string? line; (line = scanner.ReadLine()) is not null; )
        {
            if (line == "c" || line.StartsWith("c\0", StringComparison.Ordinal))
            {
                string[] note = scanner
                    .ReadRest()
                    .Replace('\t', ' ')
                    .Split('\n', StringSplitOptions.TrimEntries)
                    .FirstOrDefault(text => text.StartsWith(AigerWriter.ClockNote, StringComparison.Ordinal))
                    ?[AigerWriter.ClockNote.Length..].Split(' ')
                    ?? [""];
                clock = int.TryParse(note[0], CultureInfo.InvariantCulture, out int input)
                    ? (input, note is [_, "falling"])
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
            if (
                words.Length < 2
                || !int.TryParse(words[0].AsSpan(1), NumberStyles.None, CultureInfo.InvariantCulture, out int index)
                || index >= count
            )
            {
                throw scanner.Fault(
                    $"after the {counts.Gates} gates that the header gives, expected a port's or latch's symbol, "
                        + $"not {Spelling.Quote(line)}."
                );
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
        UniqueNames[] unique = [.. Enumerable.Range(0, 3).Select(_ => new UniqueNames(_ => true, StringComparer.Ordinal))];

        // The binary format has its gates in order, and so do most ASCII files.
        bool isInOrder = Enumerable
            .Range(firstGate, counts.Gates)
            .All(node =>
                Math.Max(NodeOf(nodes[node].Left, nodes[node].Line), NodeOf(nodes[node].Right, nodes[node].Line)) < node
            );
        IEnumerable<int> order = isInOrder
            ? Enumerable.Range(0, nodes.Count)
            : TopologicalOrder.Sort(
                nodes.Count,
                node =>
                    node < firstGate
                        ? []
                        : [NodeOf(nodes[node].Left, nodes[node].Line), NodeOf(nodes[node].Right, nodes[node].Line)],
                (node, loop) => scanner.Fault(loop, nodes[node].Line),
                node => $"{nodes[node].Literal}"
            );
        List<string> unknown = [];
        foreach (int node in order.Skip(1))
        {
            string? symbol =
                node >= firstGate ? null
                : node >= firstLatch ? NameOf('l', node - firstLatch, unique[1])
                : NameOf('i', node - 1, unique[0]);
            builder.Scope = node < firstLatch ? "" : Hierarchy.ScopeOf(symbol ?? "");
            signals[node] =
                symbol is null
                    ? builder.And(SignalOf(nodes[node].Left, nodes[node].Line), SignalOf(nodes[node].Right, nodes[node].Line))
                : node >= firstLatch ? builder.NamedRegister(symbol, startsHigh.Contains(node))
                : node - 1 == clock?.Input ? builder.Clock(symbol, clock.Value.Falling)
                : builder.Input(symbol);
            if (symbol is not null && uninitialised.Contains(node))
            {
                unknown.Add(symbol);
            }
        }

        for (int latch = firstLatch; latch < firstGate; latch++)
        {
            builder.Drive(signals[latch], SignalOf(nodes[latch].Left, nodes[latch].Line));
        }

        foreach ((int index, (int literal, int line)) in outputs.Index())
        {
            builder.Output(
                index < counts.Outputs ? NameOf('o', index, unique[2]) : NameOf('b', index - counts.Outputs, unique[2]),
                SignalOf(literal, line)
            );
        }

        builder.Provenance = new Provenance { Uninitialised = [.. unknown] };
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

        string NameOf(char kind, int index, UniqueNames names) =>
            names.Claim(symbols.GetValueOrDefault((kind, index)) ?? $"{kind}{index}");
    }

    private int NodeOf(int literal, int line) =>
        literal < 2 ? 0
        : literal / 2 < nodeOfVariable.Count && nodeOfVariable[literal / 2] is > 0 and int node ? node
        : throw scanner.Fault($"literal {literal} has no driver: no input, latch or AND gate defines it.", line);
}
