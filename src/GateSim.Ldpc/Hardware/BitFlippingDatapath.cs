namespace GateSim.Ldpc.Hardware;

/// <summary>GDBF and its probabilistic form. The CNUs are those of the syndrome, and a VNU needs only r and d.</summary>
internal static class BitFlippingDatapath
{
    public static void Build(DecoderCircuit circuit)
    {
        NetlistBuilder b = circuit.Builder;
        Signal[][] energies = circuit.InEachVariableNode(variable =>
            b.CountOnes([
                .. circuit.Code.ChecksOf(variable).ToArray().Select(check => circuit.Unsatisfied[check]),
                b.Xor(circuit.Received[variable], circuit.Decisions[variable]),
            ])
        );

        Signal[] largest;
        using (b.Enter("maximum"))
        {
            largest = Trees.Balanced<Signal[]>(energies, b.Max);
        }

        Signal[]? random = circuit.Options.EffectiveProbability is { } probability
            ? circuit.AddRandomBits(probability, 1).Bits
            : null;
        circuit.InEachVariableNode(variable =>
        {
            Signal flip = b.And(b.Equal(energies[variable], largest), random?[variable] ?? Signal.True);
            return circuit.Decide(variable, b.Xor(circuit.Decisions[variable], flip));
        });
    }
}
