using GateSim.Ldpc.Codes;

namespace GateSim.Ldpc.Hardware;

/// <summary>Gallager B and its probabilistic form: one register per edge, at the VNU's output.</summary>
internal static class GallagerDatapath
{
    public static void Build(DecoderCircuit circuit)
    {
        NetlistBuilder b = circuit.Builder;
        LdpcCode code = circuit.Code;
        DecoderOptions options = circuit.Options;
        Signal[][] messages = circuit.InEachVariableNode(variable => b.Registers("m", code.ChecksOf(variable).Length));
        Signal[][] replies = circuit.InEachCheckNode(check =>
            circuit.CheckNodes[check].Replies(circuit.ToCheck(check, messages))
        );
        (Signal[] random, Signal disturbed) = options.EffectiveProbability is { } probability
            ? circuit.AddRandomBits(probability, options.SwitchIteration)
            : (new Signal[code.Length], Signal.False);

        circuit.InEachVariableNode(variable =>
        {
            var ballot = new Ballot(b, circuit.Received[variable], circuit.ToVariable(variable, replies));
            Signal disturbance = b.And(disturbed, random[variable]);
            foreach ((int edge, Signal message) in messages[variable].Index())
            {
                circuit.Iterate(message, variable, ballot.MajorityWithout(edge, disturbance));
            }

            return circuit.Decide(variable, ballot.Majority());
        });
    }

    /// <summary>How many of the messages must be 1 for the outcome to be 1. A tie goes to the received bit.</summary>
    public static int OnesToWin(int messages, bool receivedBit, bool disturbed)
    {
        int votes = messages + 1;
        int needed = receivedBit ? (votes + 1) / 2 : (votes / 2) + 1;
        return needed - (receivedBit ^ disturbed ? 1 : 0);
    }

    /// <summary>
    /// A VNU's votes. Up to five messages, a majority is one truth table. Beyond that the ones are counted once, and
    /// each edge corrects the count for its own message, so the VNU grows with dv and not with its square.
    /// </summary>
    private sealed class Ballot(NetlistBuilder b, Signal received, Signal[] incoming)
    {
        private readonly Dictionary<int, Signal> thresholds = [];
        private readonly Signal[]? ones = incoming.Length < TruthTable.MaxInputs ? null : b.CountOnes(incoming);

        public Signal Majority() =>
            ones is null
                ? Tabulate(incoming, [])
                : b.Mux(
                    received,
                    AtLeast(OnesToWin(incoming.Length, true, false)),
                    AtLeast(OnesToWin(incoming.Length, false, false))
                );

        /// <summary>The majority of the other messages and of the received bit, inverted where the disturbance is 1.</summary>
        public Signal MajorityWithout(int edge, Signal disturbance)
        {
            if (ones is null)
            {
                return Tabulate([.. incoming[..edge], .. incoming[(edge + 1)..]], [disturbance]);
            }

            return disturbance == Signal.False ? Outcome(false) : b.Mux(disturbance, Outcome(true), Outcome(false));

            Signal Outcome(bool disturbed) => b.Mux(received, Wins(true, disturbed), Wins(false, disturbed));

            Signal Wins(bool receivedBit, bool disturbed)
            {
                int needed = OnesToWin(incoming.Length - 1, receivedBit, disturbed);
                return b.Mux(incoming[edge], AtLeast(needed + 1), AtLeast(needed));
            }
        }

        private Signal Tabulate(Signal[] voters, ReadOnlySpan<Signal> disturbance) =>
            b.Lut([received, .. voters, .. disturbance], row =>
            {
                int messages = (row >> 1) & ((1 << voters.Length) - 1);
                return int.PopCount(messages) >= OnesToWin(voters.Length, (row & 1) != 0, row >> (voters.Length + 1) != 0);
            });

        private Signal AtLeast(int count) =>
            thresholds.TryGetValue(count, out Signal known) ? known : thresholds[count] = b.AtLeast(ones!, count);
    }
}
