using GateSim.Ldpc.Codes;
using GateSim.Netlists.Rtl;

namespace GateSim.Ldpc.Hardware;

/// <summary>
/// The Tanner graph of a code as a module, with a unit for each node. It is the bare decoder, and the one within a core or a
/// testbed. Nodes of one shape share a module.
/// </summary>
internal sealed class ParallelDecoder
{
    private readonly Module m;
    private readonly LdpcCode code;
    private readonly DecoderOptions options;
    private readonly Datapath datapath;
    private readonly string suffix;
    private readonly Dictionary<int, Module> variableUnits = [];
    private readonly Dictionary<int, Dictionary<string, Module>> checkUnits = [];
    private readonly Dictionary<int, Module> maximumUnits = [];

    private ParallelDecoder(LdpcCode code, DecoderOptions options, string suffix)
    {
        this.code = code;
        this.options = options;
        this.suffix = suffix;
        datapath = options.Algorithm.Family.DatapathFor(code, options);
        string purpose =
            $"A fully parallel decoder, with a variable node unit (vnu) for each of {code.Length} bits and a check node unit "
            + $"(cnu) for each of {code.CheckCount} checks. An iteration takes {DecoderHardware.CyclesPerIteration} cycles.";
        m = new Module($"decoder{suffix}", purpose) { IsFlattenedInOrder = true };
    }

    /// <param name="code">The code.</param>
    /// <param name="options">The decoder.</param>
    /// <param name="suffix">Ends the names of its modules, to tell them from those of another code.</param>
    /// <param name="inTestbed">Whether its iteration limit is an input, and it shows when it accepts and updates.</param>
    public static Module Build(LdpcCode code, DecoderOptions options, string suffix = "", bool inTestbed = false) =>
        new ParallelDecoder(code, options, suffix).Wire(inTestbed);

    private static Expr LaneOf(Net word, int lane, int width) => word[(lane * width)..((lane + 1) * width)];

    private Module Wire(bool inTestbed)
    {
        Net reset = m.Input("reset");
        Net start = m.Input("start", meaning: "Takes the received word, if the decoder is ready.");
        Net received = m.Input("received", code.Length * options.ChannelBits, isBus: true);
        Net? limit = inTestbed ? m.Input("limit", Expr.BitsFor(options.MaxIterations)) : null;
        Submodule[] variables = [.. Enumerable.Range(0, code.Length).Select(PlaceVariable)];
        Submodule syndrome = m.Place(
            "syndrome",
            ControlUnits.Syndrome($"syndrome{suffix}", code.CheckCount, options.PipelinesSyndrome)
        );
        Submodule control = m.Place("control", ControlUnits.Control($"control{suffix}", options, inTestbed));
        Submodule? random = PlaceRandomBits();

        m.Remark("The check nodes.");
        Submodule?[] checks = [.. ParityTree.OfChecks(code, options).Select((tree, check) => PlaceCheck(check, tree, variables))];
        syndrome.Connect(("checks", Expr.Bus(checks.Select(check => check?["unsatisfied"] ?? Expr.False))));

        m.Remark("The controller.");
        control.Connect(
            ("reset", reset),
            ("start", start),
            ("satisfied", syndrome["satisfied"]),
            ("may_start", random?["ready"]),
            ("limit", limit)
        );
        random?.Connect(("reset", reset), ("used", control["uses_random"]));

        m.Remark("The variable nodes.");
        Expr? largest = variables[0].Find("energy") is null ? null : Largest(variables, 0);
        int channelBits = options.ChannelBits;
        foreach ((int number, Submodule variable) in variables.Index())
        {
            variable.Connect(
                ("accept", control["accept"]),
                ("loads", control["loads"]),
                ("steps", control["steps"]),
                ("received", LaneOf(received, number, channelBits)),
                ("replies", RepliesTo(number, checks)),
                ("largest", largest),
                ("random", random?["bits"][number / options.RandomShare]),
                ("disturbs", control.Find("disturbs")),
                ("iterations", control["count"]),
                ("checks", control["checks"])
            );
        }

        string decided = options.PipelinesSyndrome ? "result" : "decision";
        m.Output("ready", control["ready"]);
        m.Output("done", control["is_done"], "The outputs hold the last frame's result.");
        m.Output("converged", control["has_converged"]);
        m.Output("iterations", control["count"], isBus: true);
        m.Output("decision", Expr.Bus(variables.Select(variable => variable[decided])), isBus: true);
        if (inTestbed)
        {
            m.Output("accept", control["accept"]);
            m.Output("updating", control["updating"]);
        }

        return m;
    }

    private Submodule? PlaceRandomBits()
    {
        int stages = options.RandomBitsFor(code.Length);
        return options.EffectiveProbability is { } probability
            ? m.Place("random", ControlUnits.RandomBits($"random{suffix}", stages, probability, options.Seed))
            : null;
    }

    private Submodule PlaceVariable(int variable)
    {
        int degree = code.ChecksOf(variable).Length;
        Module unit = variableUnits.GetOrAdd(degree, () => VariableUnit.Build($"vnu{degree}{suffix}", degree, datapath, options));
        return m.Place($"vnu{variable}", unit);
    }

    /// <summary>A check without variables is always satisfied, and has no unit.</summary>
    private Submodule? PlaceCheck(int check, ParityTree? tree, Submodule[] variables)
    {
        int[] row = [.. code.VariablesOf(check)];
        if (row is [])
        {
            return null;
        }

        // Nodes that were split by their places differ in which inputs each part takes.
        Dictionary<string, Module> shapes = checkUnits.GetOrAdd(row.Length, () => []);
        Module unit = shapes.GetOrAdd(string.Join(',', tree?.OfInput ?? []), () =>
            CheckUnit.Build($"cnu{row.Length}{(shapes.Count > 0 ? $"_{shapes.Count}" : "")}{suffix}", row.Length, tree, datapath)
        );
        Expr MessageFrom(int variable) =>
            LaneOf(variables[variable]["messages"], code.ChecksOf(variable).BinarySearch(check), datapath.MessageBits);
        return m.Place($"cnu{check}", unit)
            .Connect(
                ("decisions", Expr.Bus(Array.ConvertAll(row, variable => variables[variable]["decision"]))),
                ("messages", datapath.MessageBits == 0 ? null : Expr.Bus(Array.ConvertAll(row, MessageFrom)))
            );
    }

    private Expr? RepliesTo(int variable, Submodule?[] checks)
    {
        Expr ReplyOf(int check) =>
            datapath.MessageBits == 0
                ? checks[check]!["unsatisfied"]
                : LaneOf(checks[check]!["replies"], code.VariablesOf(check).BinarySearch(variable), datapath.MessageBits);
        int[] column = [.. code.ChecksOf(variable)];
        return column is [] ? null : Expr.Bus(Array.ConvertAll(column, ReplyOf));
    }

    /// <summary>A balanced tree, each of whose units is named after the first variable of its upper half.</summary>
    private Net Largest(ReadOnlySpan<Submodule> variables, int first)
    {
        if (variables is [var only])
        {
            return only["energy"];
        }

        int half = variables.Length / 2;
        Net low = Largest(variables[..half], first);
        Net high = Largest(variables[half..], first + half);
        int width = Math.Max(low.Width, high.Width);
        Submodule unit = m.Place($"maximum{first + half}", maximumUnits.GetOrAdd(width, () => Maximum(width)), scope: "maximum");
        return unit.Connect(("a", low.Resized(width)), ("b", high.Resized(width)))["larger"];
    }

    private Module Maximum(int width)
    {
        var unit = new Module($"maximum{width}{suffix}", "The larger of two energies.") { AvoidsCarryChains = true };
        unit.Output("larger", datapath.Larger(unit, unit.Input("a", width), unit.Input("b", width)));
        return unit;
    }
}
