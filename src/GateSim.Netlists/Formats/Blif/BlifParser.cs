namespace GateSim.Netlists.Formats.Blif;

/// <summary>The syntax of the Berkeley Logic Interchange Format (1992), with the extensions that Yosys and VTR write.</summary>
internal sealed class BlifParser
{
    private static readonly string[] Commands =
    [
        ".model",
        ".inputs",
        ".outputs",
        ".clock",
        ".names",
        ".latch",
        ".subckt",
        ".conn",
        ".cname",
        ".blackbox",
        ".exdc",
        ".end",
    ];

    /// <summary>Attributes and timing constraints, none of which changes the logic.</summary>
    private static readonly string[] Ignored =
    [
        ".attr",
        ".attrib",
        ".param",
        ".area",
        ".delay",
        ".cycle",
        ".clock_event",
        ".wire",
        ".wire_load_slope",
        ".and_gate_delay",
        ".input_arrival",
        ".output_required",
        ".input_drive",
        ".output_load",
        ".max_input_load",
        ".default_input_arrival",
        ".default_output_required",
        ".default_input_drive",
        ".default_output_load",
        ".default_max_input_load",
    ];

    private readonly BlifLexer line;
    private readonly string path;
    private bool hasLine;

    private BlifParser(string text, string path)
    {
        line = new BlifLexer(text);
        this.path = path;
        hasLine = line.Advance();
    }

    public static bool Recognises(string text) =>
        new BlifLexer(text) is var first && first.Advance() && first[0] is ".model" or ".inputs";

    /// <summary>The file's models, the top one first.</summary>
    public static List<BlifModel> Parse(string text, string path)
    {
        var parser = new BlifParser(text, path);
        List<BlifModel> models = [];
        while (parser.hasLine)
        {
            models.Add(parser.ReadModel(isFirst: models.Count == 0));
        }

        return models.Count > 0 ? models : throw parser.Fault("the file holds only comments.");
    }

    private BlifModel ReadModel(bool isFirst)
    {
        bool isNamed = line[0] is ".model";
        if (!isNamed && !(isFirst && line[0] is ".inputs" or ".outputs"))
        {
            throw Fault($"expected .model, not {Quoted(0)}.");
        }

        var model = new BlifModel(
            isNamed && line.Count > 1 ? line[1].ToString() : Path.GetFileNameWithoutExtension(path),
            line.Line
        );
        hasLine = !isNamed || line.Advance();
        for (ControlPins pins = ControlPins.None; hasLine && line[0] is not (".end" or ".model"); )
        {
            if (line[0] is ".names")
            {
                model.Statements.Add(ReadCover(model) with { Pins = pins });
                pins = ControlPins.None;
            }
            else if (line[0] is ".exdc")
            {
                // External don't cares only permit changes, so the circuit without them is a right reading.
                model.HasDontCares = true;
                while ((hasLine = line.Advance()) && line[0] is not ".end") { }
            }
            else
            {
                pins = line.IsNote ? ReadNote(model) : ControlPins.None;
                ReadStatement(model);
                hasLine = line.Advance();
            }
        }

        foreach ((string net, int mentioned) in model.Nets)
        {
            InputFile.RequireLegible(net, path, mentioned);
        }

        model.IsUnended = !hasLine;
        hasLine = hasLine && (line[0] is ".model" || line.Advance());
        return model;
    }

    private ControlPins ReadNote(BlifModel model)
    {
        ControlPins pins = ControlPins.None;
        for (int word = 1; word < line.Count; word++)
        {
            if (line[0] is "keep")
            {
                model.Kept.Add(line[word].ToString());
            }
            else if (line[0] is "pins")
            {
                pins |=
                    line[word] is "enable" ? ControlPins.Enable
                    : line[word] is "reset" ? ControlPins.Reset
                    : ControlPins.None;
            }
        }

        return pins;
    }

    private void ReadStatement(BlifModel model)
    {
        switch (line.IsNote ? null : line[0].ToString())
        {
            case ".inputs" or ".outputs" or ".clock":
                ReadPorts(model);
                break;
            case ".latch":
                model.Statements.Add(ReadLatch(model));
                break;
            case ".subckt" or ".gate":
                model.Statements.Add(ReadInstance(model));
                break;
            case ".conn":
                model.Statements.Add(
                    line.Count == 3
                        ? new BlifCover(line.Line, NetsIn(model, 1, 2), TruthTable.Variable(0))
                        : throw Fault(".conn takes two nets: the source, and then the net that copies it.")
                );
                break;
            case ".cname" when model.Statements is [.., BlifInstance last] && line.Count > 1:
                model.Statements[^1] = last with { Name = line[1].ToString() };
                break;
            case ".blackbox":
                model.IsBlackBox = true;
                break;
            case { } command and not ".cname" when !Ignored.Contains(command):
                throw Fault(
                    command.StartsWith('.')
                        ? $"{Quoted(0)} is not a command that can be read. {Spelling.Advice(command, Commands)}"
                        : $"expected a command that begins with a dot, not {Quoted(0)}."
                );
        }
    }

    private void ReadPorts(BlifModel model)
    {
        OrderedDictionary<string, int> ports = line[0] is ".outputs" ? model.Outputs : model.Inputs;
        foreach (int net in NetsIn(model, 1, line.Count - 1))
        {
            // A clock may be listed as an input too, and some tools list an output twice.
            ports.TryAdd(model.Nets[net].Name, net);
        }
    }

    private BlifCover ReadCover(BlifModel model)
    {
        int start = line.Line;
        int inputs = line.Count - 2;
        int[] nets =
            inputs >= 0
                ? NetsIn(model, 1, inputs + 1)
                : throw Fault(".names needs an output: list the nets that it reads, and last the one that it drives.");
        List<string>? cubes = inputs > TruthTable.MaxInputs ? [] : null;
        ulong table = 0;
        char? value = null;
        while ((hasLine = line.Advance()) && !line.IsNote && line[0][0] != '.')
        {
            ReadOnlySpan<char> cube = inputs > 0 ? line[0] : [];
            if (
                line.Count != (inputs > 0 ? 2 : 1)
                || cube.Length != inputs
                || cube.ContainsAnyExcept("01-")
                || line[line.Count - 1] is not ("0" or "1")
            )
            {
                throw Fault(
                    $"a row of {Spelling.Quote(model.Nets[nets[^1]].Name)} must be {inputs} characters of 0, 1 or -, "
                        + "then a blank and 0 or 1."
                );
            }

            if ((value ??= line[line.Count - 1][0]) != line[line.Count - 1][0])
            {
                throw Fault($"the rows of {Spelling.Quote(model.Nets[nets[^1]].Name)} must all end in 1 or all end in 0.");
            }

            cubes?.Add(cube.ToString());
            table |= cubes is null ? TableOf(cube) : 0;
        }

        return new BlifCover(start, nets, TruthTable.InvertIf(table, value == '0'), cubes?.ToArray(), value == '0');

        static ulong TableOf(ReadOnlySpan<char> cube)
        {
            ulong rows = ulong.MaxValue;
            for (int pin = 0; pin < cube.Length; pin++)
            {
                rows &= cube[pin] == '-' ? ulong.MaxValue : TruthTable.InvertIf(TruthTable.Variable(pin), cube[pin] == '0');
            }

            return rows;
        }
    }

    private BlifLatch ReadLatch(BlifModel model)
    {
        bool hasType = line.Count >= 5;
        ReadOnlySpan<char> initial = line.Count is 4 or 6 ? line[line.Count - 1] : "3";
        if (
            line.Count is < 3 or > 6
            || initial is not ("0" or "1" or "2" or "3")
            || (hasType && line[3] is not ("re" or "fe" or "ah" or "al" or "as"))
        )
        {
            throw Fault("expected .latch INPUT OUTPUT [re|fe|ah|al CLOCK] [0|1|2|3].");
        }

        if (hasType && (line[3] is "as" || (line[3] is "ah" or "al" && line[4] is "NIL")))
        {
            throw Fault(
                $"{Quoted(2)} is a latch (type {line[3]}) with no signal that opens it, which cannot be modelled. "
                    + "Give it the type ah or al, and name that signal."
            );
        }

        int[] nets =
            hasType && line[4] is not "NIL" ? [.. NetsIn(model, 1, 2), model.Mention(line[4], line.Line)] : NetsIn(model, 1, 2);
        var kind = new FlipFlopCell(nets.Length > 2 ? line[3] is "fe" or "al" : null)
        {
            IsLatch = hasType && line[3] is "ah" or "al",
        };
        return new BlifLatch(
            line.Line,
            nets,
            kind,
            initial is "0" or "1" ? initial is "1" : null,
            UnnamedClockFalls: hasType && line[4] is "NIL" ? line[3] is "fe" : null
        );
    }

    private BlifInstance ReadInstance(BlifModel model)
    {
        var pins = new string[line.Count > 1 ? line.Count - 2 : throw Fault($"{line[0]} needs a model's name.")];
        var nets = new int[pins.Length];
        for (int pin = 0; pin < pins.Length; pin++)
        {
            ReadOnlySpan<char> pair = line[pin + 2];
            int equals = pair.IndexOf('=');
            (pins[pin], nets[pin]) =
                equals > 0 && equals < pair.Length - 1
                    ? (pair[..equals].ToString(), model.Mention(pair[(equals + 1)..], line.Line))
                    : throw Fault($"expected PIN=NET, not {Quoted(pin + 2)}.");
        }

        return pins.Distinct().Count() == pins.Length
            ? new BlifInstance(line.Line, nets, line[1].ToString(), pins)
            : throw Fault($"a pin of {Quoted(1)} is connected twice.");
    }

    private int[] NetsIn(BlifModel model, int firstWord, int count)
    {
        var nets = new int[count];
        for (int index = 0; index < count; index++)
        {
            nets[index] = model.Mention(line[firstWord + index], line.Line);
        }

        return nets;
    }

    private string Quoted(int word) => Spelling.Quote(line[word].ToString());

    /// <summary>A fault in the last line of a model is more likely half a line than a wrong one.</summary>
    private InputException Fault(string cause) =>
        new(path, line.Line, hasLine && line.IsAtEnd && line.Line > 1 ? $"the file may be cut off: {cause}" : cause);
}
