using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Hardware;
using GateSim.Netlists.Rtl;

namespace GateSim.Ldpc.Cores.Parallel;

/// <summary>
/// The Tanner graph of a hard-decision decoder, as a module that wires up its nodes. It has the ports, the registers and the
/// timing of <see cref="DecoderHardware"/>, so the same proof applies to it.
/// </summary>
internal static class ParallelDecoder
{
    public static Module Build(LdpcCode code, DecoderOptions options, NodeUnits nodes, string suffix)
    {
        var m = new Module(
            $"decoder{suffix}",
            $"A fully parallel decoder, with a variable node unit (vnu) for each of {code.Length} bits and a check "
                + "node unit (cnu) "
                + $"for each of {code.CheckCount} checks. An iteration takes {DecoderHardware.CyclesPerIteration} cycles."
        );
        Net reset = m.Input("reset");
        Net start = m.Input("start", meaning: "Takes the received word, if the decoder is ready.");
        Net received = m.Input("received", code.Length);
        Instance control = m.Place("control", nodes.Control);
        Instance? random = options.EffectiveProbability is null
            ? null
            : m.Place("random", ControlUnits.RandomBits(options.RandomBitsFor(code.Length), options, suffix));
        Instance[] variables =
        [
            .. code.Columns().Select((checks, variable) => m.Place($"vnu{variable}", nodes.Variable(checks.Length))),
        ];

        m.Remark("The check nodes.");
        ParityTree?[] trees = ParityTree.OfChecks(code, options);
        Instance?[] checks = [.. code.Rows().Select((row, check) => row is [] ? null : Check(check, row))];
        Instance syndrome = m.Place("syndrome", ControlUnits.Syndrome(code.CheckCount, options, suffix))
            .Connect(("checks", Expr.Bus(checks.Select(check => check?["unsatisfied"] ?? Expr.False))));

        m.Remark("The variable nodes.");
        Expr? largest = nodes.FlipsBits ? m.Name("largest", Largest(variables, 0).Resized(nodes.EnergyBits)) : null;
        foreach ((int variable, int[] column) in code.Columns().Index())
        {
            Expr Reply(int check) =>
                nodes.FlipsBits
                    ? checks[check]!["unsatisfied"]
                    : checks[check]!["replies"][code.VariablesOf(check).BinarySearch(variable)];
            variables[variable]
                .Connect(
                    ("accept", control["accept"]),
                    ("loads", control["loads"]),
                    ("steps", control["steps"]),
                    ("checks", control["checks"]),
                    ("disturbs", control.Outputs.GetValueOrDefault("disturbs")),
                    ("random", random?["bits"][variable / options.RandomShare]),
                    ("received", received[variable]),
                    ("replies", column is [] ? null : Expr.Bus(column.Select(Reply))),
                    ("largest", largest)
                );
        }

        m.Remark("The controller.");
        control.Connect(
            ("reset", reset),
            ("start", start),
            ("satisfied", syndrome["satisfied"]),
            ("may_start", random?["ready"])
        );
        random?.Connect(("reset", reset), ("used", control["uses_random"]));
        m.Output("ready", control["ready"]);
        m.Output("done", control["is_done"], "The outputs hold the last frame's result.");
        m.Output("converged", control["has_converged"]);
        m.Output("iterations", control["count"]);
        m.Output("decision", Expr.Bus(variables.Select(variable => variable[options.PipelinesSyndrome ? "result" : "decision"])));
        return m;

        Instance Check(int check, int[] row) =>
            m.Place($"cnu{check}", nodes.Check(row.Length, trees[check]))
                .Connect(
                    ("decisions", Expr.Bus(row.Select(variable => variables[variable]["decision"]))),
                    (
                        "messages",
                        nodes.FlipsBits
                            ? null
                            : Expr.Bus(
                                row.Select(variable =>
                                    variables[variable]["messages"][code.ChecksOf(variable).BinarySearch(check)]
                                )
                            )
                    )
                );

        // A balanced tree, each of whose units is named after the first variable of its upper half.
        Expr Largest(Instance[] some, int first)
        {
            if (some is [var only])
            {
                return only["energy"];
            }

            int half = some.Length / 2;
            Expr low = Largest(some[..half], first);
            Expr high = Largest(some[half..], first + half);
            int width = Math.Max(low.Width, high.Width);
            return m.Place($"maximum{first + half}", nodes.Maximum(width))
                .Connect(("a", low.Resized(width)), ("b", high.Resized(width)))["larger"];
        }
    }
}
