using GateSim.Ldpc.Codes;

namespace GateSim.Ldpc.Models;

/// <summary>Gradient descent bit flipping (Wadayama et al., 2010), and its probabilistic form (Rasheed et al., 2014).</summary>
internal sealed class BitFlippingModel(LdpcCode code, DecoderOptions options) : DecoderModel(code, options)
{
    private readonly int[] energy = new int[code.Length];

    private protected override void Iterate(int iteration)
    {
        bool[] isUnsatisfied = Code.Syndrome(Decision);
        for (int variable = 0; variable < Code.Length; variable++)
        {
            energy[variable] = Received[variable] == Decision[variable] ? 0 : 1;
            foreach (int check in Code.ChecksOf(variable))
            {
                energy[variable] += isUnsatisfied[check] ? 1 : 0;
            }
        }

        int largest = energy.Max();
        ReadOnlySpan<bool> mayFlip = Random is null ? [] : Random.Next();
        for (int variable = 0; variable < Code.Length; variable++)
        {
            Decision[variable] ^= energy[variable] == largest && (mayFlip.IsEmpty || mayFlip[variable]);
        }
    }
}
