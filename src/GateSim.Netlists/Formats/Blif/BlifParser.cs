namespace GateSim.Netlists.Formats.Blif;

/// <summary>The syntax of the Berkeley Logic Interchange Format (1992), with the extensions that Yosys and VTR write.</summary>
internal sealed class BlifParser
{
    private static readonly string[] Commands =
        ".model .inputs .outputs .clock .names .latch .subckt .conn .cname .blackbox .exdc .end".Split(' ');

    /// <summary>Attributes and timing constraints, none of which changes the logic.</summary>
    private static readonly string[] Ignored = """
        .attr .attrib .param .area .delay .cycle .clock_event .wire .wire_load_slope .and_gate_delay .input_arrival
        .output_required .input_drive .output_load .max_input_load .default_input_arrival .default_output_required
        .default_input_drive .default_output_load .default_max_input_load
        """.Split();

    private readonly BlifLexer line;
    private readonly string path;

    private BlifParser(string text, string path)
    {
        line = new BlifLexer(text);
        this.path = path;
        line.Advance();
    }

    public static bool Recognises(string text) =>
        new BlifLexer(text) is var first && first.Advance() && first[0] is ".model" or ".inputs";

    /// <summary>The file's models, the top one first.</summary>
    public static List<BlifModel> Parse(string text, string path)
    {
        var parser = new BlifParser(text, path);
        List<BlifModel> models = [];
        while (parser.line.HasWords)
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

        string name = isNamed && line.Count > 1 ? line[1].ToString() : Path.GetFileNameWithoutExtension(path);
        var model = new BlifModel(name, line.Line);
        if (isNamed)
        {
            line.Advance();
        }

        ControlPins pins = ControlPins.None;
        while (line.HasWords && line[0] is not (".end" or ".model"))
        {
            if (line[0] is ".names")
            {
                model.Statements.Add(ReadCover(model) with { Pins = pins });
                pins = ControlPins.None;
                continue;
            }

            // External don't cares only permit changes, so the circuit without them is a right reading.
            if (line[0] is ".exdc")
            {
                model.HasDontCares = true;
                line.SkipTo(".end");
                break;
            }

            pins = line.IsNote ? ReadNote(model) : ControlPins.None;
            ReadStatement(model);
            line.Advance();
        }

        foreach ((string net, int mentioned) in model.Nets)
        {
            InputFile.RequireLegible(net, path, mentioned);
        }

        model.IsUnended = !line.HasWords;
        if (line.HasWords && line[0] is ".end")
        {
            line.Advance();
        }

        return model;
    }

    private ControlPins ReadNote(BlifModel model)
    {
        string[] words = [.. Enumerable.Range(1, line.Count - 1).Select(word => line[word].ToString())];
        if (line[0] is "keep")
        {
            model.Kept.AddRange(words);
            return ControlPins.None;
        }

        return (words.Contains("enable") ? ControlPins.Enable : 0) | (words.Contains("reset") ? ControlPins.Reset : 0);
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
            case ".conn" when line.Count != 3:
                throw Fault(".conn takes two nets: the source, and then the net that copies it.");
            case ".conn":
                model.Statements.Add(new BlifCover(line.Line, NetsIn(model, 1, 2), TruthTable.Variable(0)));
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
        while (line.Advance() && !line.IsNote && line[0][0] != '.')
        {
            ReadOnlySpan<char> cube = inputs > 0 ? line[0] : [];
            ReadOnlySpan<char> result = line[line.Count - 1];
            bool isCube = cube.Length == inputs && !cube.ContainsAnyExcept("01-");
            if (line.Count != (inputs > 0 ? 2 : 1) || !isCube || result is not ("0" or "1"))
            {
                throw Fault($"a row of {Output()} must be {inputs} characters of 0, 1 or -, then a blank and 0 or 1.");
            }

            value ??= result[0];
            if (value != result[0])
            {
                throw Fault($"the rows of {Output()} must all end in 1 or all end in 0.");
            }

            cubes?.Add(cube.ToString());
            table |= cubes is null ? TableOf(cube) : 0;
        }

        return new BlifCover(start, nets, TruthTable.InvertIf(table, value == '0'), cubes?.ToArray(), value == '0');

        string Output() => Spelling.Quote(model.Nets[nets[^1]].Name);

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
        ReadOnlySpan<char> type = line.Count >= 5 ? line[3] : "";
        ReadOnlySpan<char> initial = line.Count is 4 or 6 ? line[line.Count - 1] : "3";
        bool hasKnownType = type is "" or "re" or "fe" or "ah" or "al" or "as";
        if (line.Count is < 3 or > 6 || initial is not ("0" or "1" or "2" or "3") || !hasKnownType)
        {
            throw Fault("expected .latch INPUT OUTPUT [re|fe|ah|al CLOCK] [0|1|2|3].");
        }

        bool isOnNil = !type.IsEmpty && line[4] is "NIL";
        bool isLatch = type is "ah" or "al";
        if (type is "as" || (isLatch && isOnNil))
        {
            throw Fault(
                $"{Quoted(2)} is a latch (type {type}) with no signal that opens it, which cannot be modelled. "
                    + "Give it the type ah or al, and name that signal."
            );
        }

        bool hasClock = !type.IsEmpty && !isOnNil;
        int[] nets = hasClock ? [.. NetsIn(model, 1, 2), model.Mention(line[4], line.Line)] : NetsIn(model, 1, 2);
        var kind = new FlipFlopCell(hasClock ? type is "fe" or "al" : null) { IsLatch = isLatch };
        bool? initialValue = initial is "0" or "1" ? initial is "1" : null;
        return new BlifLatch(line.Line, nets, kind, initialValue, UnnamedClockFalls: isOnNil ? type is "fe" : null);
    }

    private BlifInstance ReadInstance(BlifModel model)
    {
        var pins = new string[line.Count > 1 ? line.Count - 2 : throw Fault($"{line[0]} needs a model's name.")];
        var nets = new int[pins.Length];
        for (int pin = 0; pin < pins.Length; pin++)
        {
            ReadOnlySpan<char> pair = line[pin + 2];
            int equals = pair.IndexOf('=');
            if (equals <= 0 || equals == pair.Length - 1)
            {
                throw Fault($"expected PIN=NET, not {Quoted(pin + 2)}.");
            }

            pins[pin] = pair[..equals].ToString();
            nets[pin] = model.Mention(pair[(equals + 1)..], line.Line);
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
        new(path, line.Line, line.HasWords && line.IsAtEnd && line.Line > 1 ? $"the file may be cut off: {cause}" : cause);
}
